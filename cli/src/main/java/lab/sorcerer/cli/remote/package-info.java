/** A client of a Sorcerer Lab server that rides out outages, and the commands built on it. Internal to the command line. */
@NullMarked
package lab.sorcerer.cli.remote;

import org.jspecify.annotations.NullMarked;
