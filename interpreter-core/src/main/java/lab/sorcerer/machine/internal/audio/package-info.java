/** Between the bytes on a tape and its sound in a WAV file. */
@NullMarked
package lab.sorcerer.machine.internal.audio;

import org.jspecify.annotations.NullMarked;
