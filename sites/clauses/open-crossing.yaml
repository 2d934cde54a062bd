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
        inspect: A white and a red light, a plunger and a 10 mph board on each rail approach.
      3:
        inspect: Each treadle is fixed where the site file says, is worked by the lightest vehicle, and holds its contact open for 500 ms. No train is longer than the site file's longest.
  - heading: Working
    duty: operator
    paragraphs:
      4:
        enforced: As a train strikes in, or its driver presses the plunger, the sounders start and the amber shows for about 3 s. The reds follow.
        rules: [strike-in, amber-time, reds-follow-amber]
      5:
        enforced: At least 27 s pass from the amber to the train.
        rules: [warning-time]
      6:
        enforced: The lights show only for a reason, and stop once the train has struck out.
        rules: [kept-raised, auto-raise]
      7:
        enforced: The driver's white flashes only with a red lit in every road signal and the mains on. The driver's red flashes whenever the white does not.
        rules: [white-proved, driver-red]
        inspect: With no white, drivers stop short and use the plunger. If there is still none, they go on with caution when it is safe.
        duty: operator's drivers
      8:
        enforced: The lights can be started and stopped from the local control unit.
        rules: [local-working]
      9:
        enforced: The crossing keeps working on its standby supply.
        rules: [standby-power]
