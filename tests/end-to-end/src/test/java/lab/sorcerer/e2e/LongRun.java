package lab.sorcerer.e2e;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A slow test of something that another test mostly covers. {@code -Dlong} runs it. */
@Retention(RetentionPolicy.RUNTIME)
@EnabledIfSystemProperty(named = "long", matches = "true")
@interface LongRun {}
