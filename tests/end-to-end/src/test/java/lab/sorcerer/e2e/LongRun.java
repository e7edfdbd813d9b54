package lab.sorcerer.e2e;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A test that starts a whole installation of its own, for something that another test mostly covers. {@code -Dlong} runs it. */
@Retention(RetentionPolicy.RUNTIME)
@EnabledIfSystemProperty(named = "long", matches = "true")
@interface LongRun {}
