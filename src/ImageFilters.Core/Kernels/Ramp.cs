namespace ImageFilters;

internal static class Ramp
{
    /// <summary>0 up to the one value, 1 from the other on, and linear between them. Either may be the larger.</summary>
    public static double Of(double value, double zeroAt, double oneAt) => Math.Clamp((value - zeroAt) / (oneAt - zeroAt), 0, 1);
}
