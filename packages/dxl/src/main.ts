import { main } from '@cm2/cli-kit/main';
import { dxl } from './tool';

void main(dxl);
