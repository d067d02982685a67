package dev.openapiclient.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Whose turn it is. Each round gives every contender one, in a new order, so that none always inherits another's garbage. */
final class Turns {
    private final Random random = new Random(1);
    private final List<String> order;
    private int taken;

    Turns(List<String> contenders) {
        order = new ArrayList<>(contenders);
    }

    String next() {
        if (taken % order.size() == 0) {
            Collections.shuffle(order, random);
        }
        return order.get(taken++ % order.size());
    }
}
