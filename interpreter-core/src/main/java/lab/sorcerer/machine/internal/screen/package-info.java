/** The screen: its glyphs, its cursor and its picture. */
@NullMarked
package lab.sorcerer.machine.internal.screen;

import org.jspecify.annotations.NullMarked;
