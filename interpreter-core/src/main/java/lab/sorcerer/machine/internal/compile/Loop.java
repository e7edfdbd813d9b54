package lab.sorcerer.machine.internal.compile;

import lab.sorcerer.machine.internal.values.ControlStack;

/** The innermost FOR's frame, unpacked, so that a compiled NEXT need not read it each time round. */
final class Loop {
    private static final int UNKNOWN = -1;

    /** The place where its body starts. */
    int body;

    double step;

    private final ControlStack stack;
    private int variable = UNKNOWN;
    private double last;
    private int direction;

    Loop(ControlStack stack) {
        this.stack = stack;
    }

    /** Follows anything else that changes the stack. */
    void forget() {
        variable = UNKNOWN;
    }

    void push(int place, int counter, double limit, double increment) {
        stack.pushLoop(place, counter, limit, increment);
        // A frame that was pushed where there is no RAM does not read back.
        read(counter);
    }

    /** A NEXT that names its variable: drops any loops inside that one. */
    void unwindTo(int counter) {
        if (variable != counter) {
            stack.unwindTo(counter);
            read(counter);
        }
    }

    /** A bare NEXT: whether the innermost loop is on this variable. */
    boolean isOn(int counter) {
        return variable == counter || read(counter);
    }

    private boolean read(int counter) {
        variable = stack.isLoop(counter) ? counter : UNKNOWN;
        body = stack.body();
        step = stack.step();
        last = stack.limit();
        direction = stack.direction();
        return variable == counter;
    }

    /** Drops the loop, and says so, if its variable's new value ends it. */
    boolean closeAt(double value) {
        if (direction == 1 ? value <= last : ControlStack.direction(value, last) != direction) {
            return false;
        }
        stack.dropLoop();
        forget();
        return true;
    }
}
