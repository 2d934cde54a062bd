import { useEffect, useRef } from "preact/hooks";
import { indicatorNames, sounderSides, strikesIn } from "../../../site/site.js";
import type { Session } from "../session.js";

function tone(audio: AudioContext, hertz: number, warbleHertz: number, depthHertz: number): GainNode {
  const voice = new OscillatorNode(audio, { type: "triangle", frequency: hertz });
  const warble = new OscillatorNode(audio, { type: "square", frequency: warbleHertz });
  const volume = new GainNode(audio, { gain: 0 });
  warble.connect(new GainNode(audio, { gain: depthHertz })).connect(voice.frequency);
  voice.connect(volume).connect(audio.destination);
  voice.start();
  warble.start();
  return volume;
}

export const fastWarble = (session: Session): boolean => strikesIn(session.site) && session.value("warble") === "fast";

/** Plays the sounders and the control point's buzzer while `on`. */
export function useSound(session: Session, on: boolean): void {
  const volumes = useRef<GainNode[]>([]);
  useEffect(() => {
    if (!on) return;
    const audio = new AudioContext();
    volumes.current = [tone(audio, 900, 2, 100), tone(audio, 330, 30, 20), tone(audio, 900, 5, 100)];
    return () => {
      volumes.current = [];
      void audio.close();
    };
  }, [on]);
  useEffect(() => {
    const [sounder, buzzer, faster] = volumes.current;
    if (!sounder) return;
    const sounders = sounderSides(session.site).map((side) => session.value(`sounder.${side}`));
    const volume = sounders.includes("full") ? 0.12 : sounders.includes("reduced") ? 0.04 : 0;
    [sounder.gain.value, faster.gain.value] = fastWarble(session) ? [0, volume] : [volume, 0];
    buzzer.gain.value =
      indicatorNames(session.site).includes("buzzer") && session.value("panel.buzzer") === "on" ? 0.1 : 0;
  });
}
