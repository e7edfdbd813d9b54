/** The benchmarks that {@code benchmarks/run} starts, from the project's root. Not API. */
@NullMarked
package lab.sorcerer.benchmarks;

import org.jspecify.annotations.NullMarked;
