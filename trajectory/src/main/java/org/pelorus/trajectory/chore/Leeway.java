package org.pelorus.trajectory.chore;

import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.pelorus.trajectory.database.Sql;

/** Lets the chores in the background take steps one at a time, and only while this process's writers keep up. */
final class Leeway {

    /** However far the writers are behind, a step is taken after so long. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(2);

    private static final Duration GLANCE = Duration.ofMillis(50);

    private final Semaphore floor = new Semaphore(1, true);
    private final BooleanSupplier writersLag;

    Leeway(BooleanSupplier writersLag) {
        this.writersLag = writersLag;
    }

    /** The steps of one turn. None waits while the test holds. */
    Steps steps(BooleanSupplier hurried) {
        return new Steps(hurried);
    }

    final class Steps implements Chore.Steps {

        private final BooleanSupplier hurried;
        private Duration worked = Duration.ZERO;

        private Steps(BooleanSupplier hurried) {
            this.hurried = hurried;
        }

        @Override
        public void take(Sql.Statements step) throws SQLException {
            boolean hasFloor = false;
            try {
                // A step that is stuck, as behind a lock, holds up the others only briefly.
                hasFloor =
                        !hurried.getAsBoolean() && floor.tryAcquire(2 * LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS);
                for (long left = LONGEST_WAIT.dividedBy(GLANCE);
                        left > 0 && writersLag.getAsBoolean() && !hurried.getAsBoolean();
                        left--) {
                    Thread.sleep(GLANCE.toMillis());
                }
                long start = System.nanoTime();
                step.run();
                worked = worked.plusNanos(System.nanoTime() - start);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new SQLException("The service is stopping.", e);
            } finally {
                floor.release(hasFloor ? 1 : 0);
            }
        }

        Duration worked() {
            return worked;
        }
    }
}
