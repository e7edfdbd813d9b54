/** The schema, and the SQL that more than one service needs. Internal to the platform. */
@NullMarked
package lab.sorcerer.storage;

import org.jspecify.annotations.NullMarked;
