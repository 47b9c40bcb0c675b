/** Rules in SPARQL and SWRL: their meaning, and their running over what is new. */
@NullMarked
package org.pelorus.federation.rule;

import org.jspecify.annotations.NullMarked;
