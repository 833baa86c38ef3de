import { phaseChannels, type Channel, type Recording } from '../../core/recording';
import { ByteWriter, MalformedError } from './bytes';
import { bodyOf } from './link';
import { frameTypes, results } from './protocol';
import { unwrapPosition } from './sample-decoding';
import type { Session } from './session';

export async function readFaultHistory({ link, monitor, board: { info } }: Session): Promise<Recording | undefined> {
  const currents = phaseChannels('current', info.phaseCount);
  const channels: Channel[] = [...currents, 'angle', 'speed', 'torqueCommand', 'busVoltage'];
  const columns = channels.map((): number[] => []);
  let angle = monitor.latest.status.angle;
  for (;;) {
    const reply = await link.query(frameTypes.readHistory, new ByteWriter().integer(2, columns[0].length).finish());
    if (reply.result === results.gone) return undefined;
    const body = bodyOf(reply);
    const [firstTicks, total] = [body.integer(4), body.integer(2)];
    if (body.left === 0 && total > 0) throw new MalformedError();
    while (body.left > 0) {
      channels.forEach((channel, index) => {
        columns[index].push(channel === 'angle' ? (angle = unwrapPosition(body.integer(4), angle)) : body.float());
      });
    }
    if (columns[0].length < total) continue;
    const firstMeasured = info.sensesCurrent ? 0 : currents.length;
    return {
      channels: channels.slice(firstMeasured),
      samples: columns.slice(firstMeasured).map((column) => Float64Array.from(column)),
      sampleRateHz: info.controlRateHz,
      decimation: 1,
      startTime: monitor.unwrapTicks(firstTicks) / info.controlRateHz,
    };
  }
}
