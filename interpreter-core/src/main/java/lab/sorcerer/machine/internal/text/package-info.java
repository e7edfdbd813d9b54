/** Program text: the keywords, and crunching a typed line into tokens. */
@NullMarked
package lab.sorcerer.machine.internal.text;

import org.jspecify.annotations.NullMarked;
