// The ATmega128's data addresses, under the datasheet's names. The UARTs, timers and ports list their own.

export const Io = {
  ADCL: 0x24,
  ADCH: 0x25,
  ADCSRA: 0x26,
  ADMUX: 0x27,
  ACSR: 0x28,
  SPCR: 0x2d,
  EECR: 0x3c,
  EEDR: 0x3d,
  EEARL: 0x3e,
  WDTCR: 0x41,
  ASSR: 0x50,
  MCUCSR: 0x54,
  MCUCR: 0x55,
  TIFR: 0x56,
  TIMSK: 0x57,
  EIFR: 0x58,
  EIMSK: 0x59,
  EICRB: 0x5a,
  RAMPZ: 0x5b,
  XDIV: 0x5c,
  SREG: 0x5f,
  SPMCSR: 0x68,
  EICRA: 0x6a,
  TWCR: 0x74,
  ETIFR: 0x7c,
  ETIMSK: 0x7d,
} as const;

/** A change that needs a timed sequence must follow its enabling write within this many cycles. */
export const TIMED_SEQUENCE_CYCLES = 5;
