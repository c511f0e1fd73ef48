import { busCommand } from '@cm2/cli-kit/bus-command';
import type { Cli } from '@cm2/cli-kit/cli';
import type { AnyCommand } from '@cm2/cli-kit/command';
import { dryRunOption, forceOption, yesOption } from '@cm2/cli-kit/options';
import { fitting } from '../registers';
import { openServos } from '../servo';
import { stageWrites } from '../write';
import { planWrite } from '../write-check';
import { BEYOND_THE_TABLE, checkWriteOperands, idsArgument, modelOption, sizeOption } from './arguments';
import { confirmLock, onBus, showWrites } from './report';

export default (cli: Cli): AnyCommand =>
  busCommand('reg-write', 'leave a write with servos until `dxl action`', [
    'dxl reg-write 1 goal_position 200deg -p sim',
  ])
    .addArgument(idsArgument())
    .argument('<register>', 'a name or an address')
    .argument('<values...>', 'raw, or with a unit; further values go to the registers that follow')
    .allowUnknownOption()
    .addOption(sizeOption())
    .addOption(modelOption())
    .addOption(dryRunOption())
    .addOption(yesOption())
    .addOption(forceOption(BEYOND_THE_TABLE))
    .action((ids, register, values, { size, model, dryRun, force, ...flags }) => {
      checkWriteOperands(register, values);
      return onBus(cli, flags, async (bus) => {
        const servos = fitting(await openServos(bus, ids, model), ids, register);
        const writes = servos.map((servo) => planWrite(servo, register, values, { size, force }));
        if (!dryRun) await confirmLock(cli, writes);
        showWrites(
          cli,
          ['Staged a write of', 'stage a write of'],
          writes,
          dryRun ? undefined : await stageWrites(bus, writes),
        );
      });
    });
