import { main } from '@cm2/cli-kit/main';
import { cmflash } from './tool';

void main(cmflash);
