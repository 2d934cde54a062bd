# Each numbered paragraph of the example's limits, for wigwag clauses. The keys are in docs/site-files.md.
# No Order governs this crossing. These paragraphs are model-written examples, to be replaced by your own.
format: 1
note: No Order governs this crossing. Every paragraph and every figure is an example of ours.
parts:
  - heading: Equipment
    duty: operator
    paragraphs:
      1:
        sign: A road signal on each side of each road approach, facing the traffic, with a stop line and a warning sign before it.
      2:
        inspect: Four barriers that close the whole road, and a protecting signal on each line.
      3:
        inspect: Each detector covers the whole crossing between the barriers, and finds a test object anywhere in it.
  - heading: Working
    duty: operator
    paragraphs:
      4:
        enforced: An approaching train starts the amber, for about 3 s. After 4 to 6 s of reds the left barriers fall, and then the right, each in 6 to 10 s.
        rules: [auto-lower, amber-time, red-before-descent, warning-before-descent, descent-time, left-before-right]
      5:
        enforced: The right barriers wait while the crossing is obstructed.
        rules: [way-out]
      6:
        enforced: A signal clears only with every barrier down and the crossing found clear.
        rules: [release-when-down, release-unobstructed]
      7:
        enforced: The barriers rise behind the train, and never with a signal off. The reds go out as they rise.
        rules: [raise-locked, auto-raise, reds-out]
      8:
        enforced: A train that passes a signal at Danger lights the reds, and lowers no barrier.
        rules: [overrun-reds, overrun-no-descent]
      9:
        enforced: Local control holds the signals at Danger.
        rules: [local-control]
        inspect: While a detector has failed, someone who can see the crossing works it, and trains are hand-signalled.
