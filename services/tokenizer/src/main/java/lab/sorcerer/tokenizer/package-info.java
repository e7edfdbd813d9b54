/** The program library: crunches program files, stores every revision, and lists them. Internal to the platform. */
@NullMarked
package lab.sorcerer.tokenizer;

import org.jspecify.annotations.NullMarked;
