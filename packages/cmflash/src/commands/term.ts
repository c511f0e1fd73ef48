import { closeSync, openSync, writeSync } from 'node:fs';
import type { Cli } from '@cm2/cli-kit/cli';
import { type AnyCommand, command, Option } from '@cm2/cli-kit/command';
import { waitOption, withController } from '@cm2/cli-kit/controller';
import { duration, portOption } from '@cm2/cli-kit/options';
import { bytesOf } from '@cm2/core/bytes';
import { InputError, InterruptedError, LinkError } from '@cm2/core/errors';
import { checkWritable } from '@cm2/core/files/disk';
import { enterMode, runTerminal, TERMINAL_MODES } from '../terminal';
import { StdinKeys } from './keyboard';

export default (cli: Cli): AnyCommand =>
  command('term', 'talk to the controller; Ctrl-] quits', [
    'cmflash term --mode manage -p sim',
    "echo 'ping 1' | cmflash term --mode manage --until '<-[Dynamixel]:255' --timeout 5s -p sim",
  ])
    .addOption(
      new Option('--mode <mode>', 'get there first; app restarts whatever is in flash').choices(TERMINAL_MODES),
    )
    .option('--stay', 'do not return to standby after --mode')
    .option('--until <text>', 'end when this is received; fail if it is not')
    .option('--timeout <time>', 'end after this long', duration)
    .option('--log <file>', 'also add all that is received to this file')
    .option('--raw', 'send keys unchanged; otherwise a line end is one CR and Backspace is BS')
    .addOption(portOption())
    .addOption(waitOption())
    .action(async ({ mode, stay, until, timeout: timeoutMs, log, raw = false }) => {
      if (log !== undefined) await checkWritable(log);
      const logFile = log === undefined ? undefined : openSync(log, 'a');
      const keys = new StdinKeys(cli.io.stdin, raw);
      let heard = false;
      const onOutput = (text: string): void => {
        heard = true;
        cli.write(bytesOf(text));
        if (logFile !== undefined) writeSync(logFile, bytesOf(text));
      };
      try {
        const live = (await keys.preload()) || (cli.io.stdout.isTTY === true && timeoutMs === undefined);
        const ending = await withController(
          cli,
          async (controller) => {
            if (mode) await enterMode(controller, mode);
            if (cli.io.stdin.isTTY) cli.note(`Connected to ${controller.transport.name}. Ctrl-] quits.`);
            controller.keep(stay === true || mode === 'app');
            keys.grab();
            const wanted = until === undefined ? undefined : Buffer.from(until).toString('latin1');
            return runTerminal(controller.talk, {
              keys,
              onOutput,
              until: wanted,
              timeoutMs,
              signal: cli.io.signal,
            }).finally(() => {
              keys.close();
              controller.forgetState();
              if (heard && cli.io.stdout.isTTY) cli.write('\n');
            });
          },
          { live },
        );
        if (ending === 'interrupted') throw new InterruptedError();
        if (until === undefined || ending === 'matched') return;
        const failure = `${JSON.stringify(until)} was not received`;
        throw (heard as boolean) ? new InputError(failure) : new LinkError(`${failure}: the board was silent`);
      } finally {
        keys.close();
        if (logFile !== undefined) closeSync(logFile);
      }
    });
