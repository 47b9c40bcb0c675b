package org.pelorus.trajectory.earth;

/** Something at a longitude and latitude, in degrees. */
public interface Located {
    double lon();

    double lat();
}
