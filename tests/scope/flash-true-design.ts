// Usage: RIG.json PORT. Stores a design for the rig's true motor in the simulated drive on that port.
import { connectDrive, serialEndpoint } from '../../electron/commissioning/connect';
import { buildSetup } from '../../electron/core/control/build-setup';
import { flashedDrive } from '../verification/flashed-drive';

const [rigPath, port] = process.argv.slice(2);
// Computed on a twin first, so that the solver does not hold the real link's heartbeat up.
const { rig, request } = await flashedDrive(rigPath);
const drive = await connectDrive(serialEndpoint(port));
const setup = buildSetup(request.identification, request.design, [], drive.info, { loadTorque: rig.loadTorque });
await drive.storage!.write(drive.storage!.encode(setup).image);
await drive.close();
