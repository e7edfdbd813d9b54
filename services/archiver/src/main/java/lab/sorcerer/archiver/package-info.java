/** Moves events from the outbox to Kafka, consumes them into transcripts, and serves those. Internal to the platform. */
@NullMarked
package lab.sorcerer.archiver;

import org.jspecify.annotations.NullMarked;
