/** What the tests of several modules share. */
@NullMarked
package lab.sorcerer.testing;

import org.jspecify.annotations.NullMarked;
