/** What is usual, as history shows it: for a place and a kind of vessel, and between ports. */
@NullMarked
package org.pelorus.alerts.routine;

import org.jspecify.annotations.NullMarked;
