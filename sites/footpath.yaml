# A footpath over two tracks, with miniature stop lights (MSL). People open the gates themselves.
# No Order governs it, so every figure here is an example. Every key is described in docs/site-files.md.
format: 1
name: footpath
title: Footpath
kind: stop-lights

# Limits of our own, under numbers of our own. The monitor judges every run against this part.
order:
  title: Example limits for miniature stop lights
  warning: { min: 20s, paragraph: 4 }
  anotherTrain: { min: 10s, fasterWarble: true, paragraph: 5 } # the green never shows for less
  paragraphs:
    green-proved: 3
    green-returns: 3
    red-shows: 4
    lights-out: 6
    fail-safe: 7
    alarm-mains: 7

equipment:
  tracks: 2
  treadles: [up, down] # one at each strike-in, which covers a section that has failed
  buttons: [raise] # at the local control unit, to give up a train that was lost
  switches: [local]
  alarms: [mains]
  secondChannel: true # a node named checker, with its own wires and relays: see docs/second-channel.md
  echoes: true # each closure tests the outputs that nothing else proves

settings:
  timeOut: 3m # both lights go out once no detector has changed for this long

# One node, besides the checker.
nodes:
  control: [panel, local, line.up, line.down, light.north, light.south, sounder.north, sounder.south, mains]

world:
  lineSpeed: 60mph
  outer: 300m # before the strike-in
  approach: 580m # from the strike-in to the crossing
  crossing: 3m
  exit: 100m
  width: 11m # from one light to the other
  walkingSpeed: 1.2 # metres a second
