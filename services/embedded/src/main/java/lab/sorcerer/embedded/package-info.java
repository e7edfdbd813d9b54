/** {@code sorcerer up}: PostgreSQL, Kafka and the services as child processes, in one data folder. Internal to the platform. */
@NullMarked
package lab.sorcerer.embedded;

import org.jspecify.annotations.NullMarked;
