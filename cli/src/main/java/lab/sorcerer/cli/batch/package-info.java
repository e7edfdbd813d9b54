/** The batch command: jobs in and results out, as lines of JSON. */
@NullMarked
package lab.sorcerer.cli.batch;

import org.jspecify.annotations.NullMarked;
