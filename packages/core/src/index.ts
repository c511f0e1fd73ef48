// The library entry: cm2-tools/core.
export { Controller, type ControllerOptions, type Greeting } from './controller/controller';
export { CONTROLLER_BAUD } from './controller/conversation';
export { play, type PlayEnding, type PlayOptions } from './controller/play';
export type { PlayEvent } from './controller/play-output';
export { type Diagnostic, DiagnosticsError, type Span } from './diagnostic';
export { DeviceError, InputError, InterruptedError, LinkError, ToolError, UsageError } from './errors';
export { SourceText } from './files/source-text';
export { readText } from './files/text';
export { REGIONS, type Segment } from './flash/map';
export { planWrite, type WritePlan } from './flash/plan';
export { type Difference, firstDifference, readMemory } from './flash/read';
export { writeFlash, type WriteOptions, type WriteReport } from './flash/write';
export type { Clock } from './link/clock';
export { listPorts, openPort } from './link/open';
export type { Transport } from './link/transport';
export type { ProgressEvent, Supervision } from './progress';
