# make                            build the program and the motions, and check them against the robot
# make test                       run the scenarios on the virtual robot
# make servos PORT=/dev/ttyUSB0   set the servos' limits, through the controller
# make deploy PORT=/dev/ttyUSB0   test, then write program and motions. PORT may list several boards
# make run    PORT=/dev/ttyUSB0   deploy, then run for five seconds and show what it prints
# Without PORT these go to the virtual robot.

PORT ?= $(or $(CM_PORT),sim:robot.yaml)
SCENARIOS = $(wildcard scenarios/*.test.yaml)
REPORTS = $(SCENARIOS:scenarios/%.test.yaml=build/%.xml)

.PHONY: build test servos deploy run clean
.DELETE_ON_ERROR:

build: build/walker.bin build/motions.mtn
test: $(REPORTS)

build/walker.bin: walker.bcp robot.yaml motions.yaml
	@mkdir -p build
	bpgc build $< -o $@ --robot robot.yaml --motions motions.yaml --strict --deps build/walker.d

build/motions.mtn: motions.yaml
	@mkdir -p build
	mtn check $< --servos 1-4 --max-rpm 59 --strict
	mtn convert $< $@

build/%.xml: scenarios/%.test.yaml build/walker.bin build/motions.mtn
	bpgc test $< --junit $@

servos:
	dxl apply servos.yaml --via cm -p $(PORT)

deploy: test
	cmflash deploy deploy.yaml $(addprefix -p ,$(PORT))

run: deploy
	bpgc run walker.bcp --timeout 5s -p $(PORT)

clean:
	rm -rf build robot.state.json

-include build/walker.d
