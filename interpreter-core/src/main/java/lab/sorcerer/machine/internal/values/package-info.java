/** Variables, arrays, strings and the FOR and GOSUB stack, as they lie in memory. */
@NullMarked
package lab.sorcerer.machine.internal.values;

import org.jspecify.annotations.NullMarked;
