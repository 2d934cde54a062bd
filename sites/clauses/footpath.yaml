# Each numbered paragraph of the example's limits, for wigwag clauses. The keys are in docs/site-files.md.
# No Order governs this crossing. These paragraphs are model-written examples, to be replaced by your own.
format: 1
note: No Order governs this crossing. Every paragraph and every figure is an example of ours.
parts:
  - heading: Equipment
    duty: operator
    paragraphs:
      1:
        sign: A red and a green light on each side, with a notice that tells people to telephone if neither shows.
      2:
        inspect: Each side has a gate that opens away from the railway, and a telephone to someone who knows where the trains are.
  - heading: Working
    duty: operator
    paragraphs:
      3:
        enforced: The green shows only while no train is due, and comes back once the train has gone.
        rules: [green-proved, green-returns]
      4:
        enforced: The red and the sounders start as a train strikes in, at least 20 s before it comes.
        rules: [red-shows, warning-time]
      5:
        enforced: For a second train the red stays and the sound changes. The green shows for at least 10 s between trains.
        rules: [another-train, warble]
      6:
        enforced: Both lights go out if a train has stood, or been lost, for the time-out.
        rules: [lights-out]
      7:
        enforced: A failed node shows the red and no green. A loss of the mains is alarmed.
        rules: [fail-safe, alarm-mains]
