# make                          build app.hex
# make check                    run it on a new virtual robot, and compare what it prints
# make flash PORT=/dev/ttyUSB0  put it on a board. It replaces the stock firmware: run `cmflash backup` first
# make term PORT=/dev/ttyUSB0   start it and talk to it

CMFLASH ?= cmflash
VIRTUAL = sim:robot.yaml
PORT ?= $(VIRTUAL)
SOURCES = main.c board.c servo.c
AVR_FLAGS = -mmcu=atmega128 -DF_CPU=16000000UL -std=gnu99 -Os -Wall -Wextra

.PHONY: check flash term clean
.DELETE_ON_ERROR:

app.hex: app.elf
	avr-objcopy -O ihex -R .eeprom $< $@

app.elf: $(SOURCES) board.h servo.h
	avr-gcc $(AVR_FLAGS) -o $@ $(SOURCES)

check: app.hex
	rm -f robot.state.json
	$(CMFLASH) write app.hex -p $(VIRTUAL)
	printf m | $(CMFLASH) term --until Done --timeout 10s -p $(VIRTUAL) > output.txt
	{ tr -d '\r' < output.txt; echo; } | grep . | diff expected.txt -

flash: app.hex
	$(CMFLASH) write app.hex -p $(PORT)

term:
	$(CMFLASH) term --mode app -p $(PORT)

clean:
	rm -f app.elf app.hex output.txt robot.state.json
