namespace ImageFilters;

/// <summary>Rising curves on 0..1, in two stages. Either may be missing.</summary>
/// <param name="Balance">First, a curve for each of red, green and blue.</param>
/// <param name="Shared">Then one that changes no hue: it takes a pixel's greatest and least channel, and the third keeps its place between
/// them.</param>
internal sealed record ToneCorrection(Func<double, double>[]? Balance, Func<double, double>? Shared)
{
    /// <summary>
    /// With a shared curve: the level of a pixel's greatest channel, after the balance, at which it keeps half of its colour.
    /// </summary>
    public double ColourFloor { get; init; }

    public double ColourKeptAt(double level) => ColourFloor > 0 ? level * level / (level * level + ColourFloor * ColourFloor) : 1;

    public ToneCorrection Scaled(double strength) => new(
        Balance?.Select(curve => Scaled(curve, strength)).ToArray(), Shared is null ? null : Scaled(Shared, strength))
    {
        ColourFloor = ColourFloor * Math.Min(1, strength),
    };

    /// <summary>
    /// Up to 1 it blends the curve with none. Beyond that it bends each level further the way that it moved, which clips nothing.
    /// </summary>
    private static Func<double, double> Scaled(Func<double, double> curve, double strength) => level =>
    {
        double corrected = curve(level);
        return strength <= 1
            ? double.Lerp(level, corrected, strength)
            : ToneCurve.Bent(corrected, 2 * (strength - 1) * (corrected - level));
    };
}
