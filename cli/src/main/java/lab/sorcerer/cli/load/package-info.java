/** The load generator: it uses a server as classes and graders do, and says how the server held up. Internal to the command line. */
@NullMarked
package lab.sorcerer.cli.load;

import org.jspecify.annotations.NullMarked;
