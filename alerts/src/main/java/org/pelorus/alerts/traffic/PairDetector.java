package org.pelorus.alerts.traffic;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.trajectory.chore.Change;

/**
 * Finds contacts, and says what makes an episode of them. It may find a contact only at a time for which both vessels
 * have been heard since. Then no later fix can change it, and the order in which vessels are stored does not matter.
 */
interface PairDetector {
    /** Contacts that belong together, the first of which begins the episode. */
    record Episode(List<Contact> contacts, Contact raised, boolean closed) {
        Contact first() {
            return contacts.get(0);
        }

        Contact last() {
            return contacts.get(contacts.size() - 1);
        }
    }

    record Account(String message, Evidence evidence) {}

    AlertType type();

    /** The least time between two turns. */
    Duration pause();

    /** The blocks whose contacts a change may have altered. */
    List<Change.Block> reach(Change change);

    /** At least all in the block. */
    List<Contact> find(Change.Block block, Connection connection) throws SQLException;

    /** Whether contacts that all meet the thresholds, from one to another, raise an alert. */
    boolean raises(Contact first, Contact last);

    /** Whether the episode of a contact is over by a time until which there was no other. */
    boolean hasEnded(Contact contact, long millis, Connection connection) throws SQLException;

    /** The time after a contact at which its episode is over if either vessel is heard, even with the other silent. */
    long longestSilence();

    Account describe(Episode episode, String one, String other);
}
