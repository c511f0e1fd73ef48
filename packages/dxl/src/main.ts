#!/usr/bin/env node
import { main } from '@cm2/cli-kit/main';
import { dxl } from './tool';

await main(dxl);
