/** The fast tier: hot statements as JVM bytecode. It is only a cache; whatever it declines, the interpreter runs. */
@NullMarked
package lab.sorcerer.machine.internal.compile;

import org.jspecify.annotations.NullMarked;
