# Each numbered paragraph of the Order's schedules, for wigwag clauses. The keys are in docs/site-files.md.
# These summaries are model-written. Where one differs from the Order, the Order wins.
format: 1
note: Parts I and III of Schedule 3 (paragraphs 1 to 11, and 38 to 41) governed temporary gates while the bypass was built, and are not listed.
parts:
  - heading: "Schedule 3, Part II: equipment"
    duty: operator
    paragraphs:
      12:
        inspect: One lifting barrier on the left of each road approach, pivoted as near the track as practicable.
      13:
        inspect: Lowered barriers lie level and square to the road, across the left-hand carriageway and its footway. Each tip reaches at least 450 mm past the left edge of the central reservation.
      14:
        inspect: "Lowered barrier: top at least 900 mm above the road at the carriageway's centre; gap beneath at most 1000 mm."
      15:
        inspect: "Raised barrier: leans 5° to 10° from vertical, towards the carriageway. Below 5 m, every part is at least 450 mm from the carriageway's edge; below 2 m, at least 150 mm from the footway's outer edge."
      16:
        inspect: Barriers are light, yet stand up to wind without bending or breaking, and can be lifted by hand.
      17:
        inspect: Both faces banded red and white, full depth, about 600 mm a band. Each red band has a red retro-reflective strip at least 50 mm deep, end to end.
      18:
        inspect: Each barrier machine's mechanism is guarded, so that it can hurt nobody.
      19:
        inspect: "Three red lamps a barrier, seen both ways along the road: one within 150 mm of the tip, one near the carriageway's edge, one midway. Each is at least 5 W, with lenses at least 50 mm across."
      20:
        sign: "Road signals to Regulation 31(4), facing the traffic, with each lantern adjustable in aim: on each approach, one on the left close to the barrier, and one in the central reservation, level with the stop line or nearer the railway."
      21:
        sign: A pedestrian light showing the upper symbol of Diagram 4002, on the right of each approach about 4 m from the railway. It faces those who walk on that side, and is adjustable in aim.
      22:
        enforced: Sounders are quieter from 23:30 to 07:00.
        rules: [night-volume]
        inspect: A sounder at each left-hand signal post and at each pedestrian light, with a means of reducing its volume.
      23:
        sign: Reflectorised Diagram 1001 stop line across the left side of each approach, at most 2.5 m before the left-hand signal.
      24:
        sign: Reflectorised Diagram 1003.2 pedestrian line, square across the right-hand carriageway and footway on each side. It is at least 1 m before the pedestrian light, and at least 2 m from the nearest rail.
      25:
        sign: Reflectorised Diagram 1011 lines over the crossing, on both edges of each footway.
      26:
        sign: Reflectorised Diagram 1013.1 double lines on the right-hand edge of each carriageway between the reservations, and outwards from each reservation for at least 48 m.
      27:
        sign: Diagram 649.2 on each road approach, facing the traffic.
      28:
        sign: Diagram 863 on both sides of each road approach, below or beside the road signal, facing the traffic.
      29:
        sign: A telephone to the control office at Wallingford station, in a cabinet at each right-hand signal post. Diagram 854 is on its door and at least two other faces, and lit instructions are inside.
      30:
        inspect: Any lighting is at least as good as the road's.
      31:
        enforced: The driver's white flashes only with a red lit in every road signal, the mains on, and both barriers started down. The driver's red flashes whenever the white does not. The paragraph's last sentence names the red where it must mean the white, and we read it so.
        rules: [white-proved, driver-red]
        inspect: A white and a red signal on one post, on each rail approach.
      32:
        enforced: The crossing can be lowered and raised from its local control unit.
        rules: [local-working]
        inspect: The barriers can also be worked by hand.
      33:
        enforced: The floodlight output is on throughout a closure.
        rules: [floodlight]
        inspect: After dark, lighting lets a driver see that the crossing is clear.
      34:
        enforced: The crossing keeps working on its standby supply.
        rules: [standby-power]
        inspect: Two independent supplies. If one is batteries, they run the drivers' signals for 48 hours, and can raise both barriers.
      35:
        inspect: "Speed boards: 10 mph about 90 m out for up trains, and 15 mph about 135 m out for down trains. Class I retro-reflective, or lit."
      36:
        inspect: An advance warning board on each rail approach, repeated at any signal between it and the crossing. Class I retro-reflective, or lit.
      37:
        inspect: Standard cattle-cum-trespass guards beside the footways, from fence to fence.
  - heading: "Schedule 3, Part IV: conditions"
    duty: operator
    paragraphs:
      42:
        inspect: The road divides about 14 m from the crossing into carriageways about 4 m wide and 4.8 m apart, round a reservation about 2.2 m by 12 m. Footways are about 1 m wide. Surfaces are sound and even.
      43:
        enforced: Barriers stay up until a closure is called for. Their lamps are lit unless they are fully raised.
        rules: [kept-raised, barrier-lamps]
      44:
        enforced: "As a train strikes in: sounders, and amber for about 3 s; then reds and pedestrian lights. After 4 to 6 s the barriers fall, in 6 to 10 s."
        rules: [strike-in, amber-time, reds-follow-amber, pedestrian-lights, red-before-descent, warning-before-descent, descent-time]
      45:
        enforced: At least 27 s pass from the amber to the train. The barriers rise once it is clear.
        rules: [warning-time, auto-raise]
        inspect: Each strike-in is as far out as the site file says, and no train exceeds its line speed.
      46:
        enforced: Reds and sounders stay on until the barriers are rising, and are off before 45°.
        rules: [reds-until-rising, sounders-until-rising, reds-out]
      47:
        inspect: Drivers keep to the speed on the board until the front of the train is over the crossing.
        duty: operator's drivers
      48:
        enforced: If both reds of a road signal fail, barriers that are fully up stay up. Any others go down, and stay down until a train or local control raises them. The driver is shown red.
        rules: [dark-signal, white-proved, driver-red]
      49:
        enforced: Reds stay on if a barrier does not rise.
        rules: [failure-to-rise]
      50:
        enforced: With all power lost, the barriers stay where they are. Any that are off the top stay so until someone works them.
        rules: [fail-safe-barriers, power-loss-holds]
      51:
        recorded: A train that comes onto the crossing without the white light is warned of.
        commands: [alarms, log]
        inspect: Drivers go over at the board's speed only with the white light and a clear crossing. Otherwise they stop short, and go on with caution when it is safe.
        duty: operator's drivers
      52:
        inspect: The Secretary of State was told in writing once Parts II and IV were met, and the crossing was then inspected.
