package lab.sorcerer.cli.load;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;

/** A record of delays, in bounded memory: to a tenth of a millisecond up to a minute. Any thread may add to it. */
final class Latencies {
    private static final long BUCKET_NANOS = 100_000;

    private final AtomicIntegerArray buckets = new AtomicIntegerArray(600_000);
    private final AtomicLong count = new AtomicLong();

    void add(long nanos) {
        buckets.incrementAndGet((int) Math.min(buckets.length() - 1, Math.max(0, nanos) / BUCKET_NANOS));
        count.incrementAndGet();
    }

    long count() {
        return count.get();
    }

    /** The delay in milliseconds that this share of them did not exceed. */
    double percentile(double share) {
        long left = (long) Math.ceil(share * count());
        int bucket = 0;
        while (left > 0 && bucket < buckets.length()) {
            left -= buckets.get(bucket++);
        }
        return bucket * BUCKET_NANOS / 1e6;
    }

    Map<String, Object> summary() {
        Map<String, Object> summary = new LinkedHashMap<>();
        summary.put("count", count());
        summary.put("p50", percentile(0.5));
        summary.put("p99", percentile(0.99));
        summary.put("max", percentile(1));
        return summary;
    }
}
