package lab.sorcerer.machine.internal.compile;

import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.values.ArrayTable;
import org.jspecify.annotations.Nullable;

/**
 * Where an array's elements lie, and how many it has.
 *
 * @param offset from the start of the arrays, which is not changed by a new variable, as their addresses are
 * @param extents by dimension
 */
record ArrayShape(int offset, List<Integer> extents) {
    /** Null if the array is missing, or claims more elements than it has room for. */
    static @Nullable ArrayShape of(ArrayTable arrays, int slot) {
        int array = arrays.find(slot);
        if (array == ArrayTable.NONE) {
            return null;
        }
        List<Integer> extents = new ArrayList<>();
        long bytes = ArrayTable.ELEMENT_SIZE;
        for (int dimension = 0; dimension < arrays.dimensions(array); dimension++) {
            extents.add(arrays.extent(array, dimension));
            bytes = Math.min(Memory.SIZE, bytes * arrays.extent(array, dimension));
        }
        boolean whole = bytes == arrays.elementBytes(array) && arrays.isArray(arrays.after(array) - 1);
        return whole ? new ArrayShape(arrays.elements(array) - arrays.first(), extents) : null;
    }

    boolean describes(ArrayTable arrays, int slot) {
        ArrayShape found = of(arrays, slot);
        return found != null && found.offset == offset && found.extents.equals(extents);
    }
}
