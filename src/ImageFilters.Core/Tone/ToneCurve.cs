namespace ImageFilters;

/// <summary>A smooth rising curve on 0..1 that takes <paramref name="Black"/> to 0 and <paramref name="White"/> to 1.</summary>
/// <param name="Black">The black point.</param>
/// <param name="White">The white point.</param>
/// <param name="Bend">Above 0 it lightens the tones between them, and below 0 it darkens them.</param>
internal readonly record struct ToneCurve(double Black, double White, double Bend)
{
    private const double ShadowKnee = 0.03, HighlightKnee = 0.1;

    /// <summary>g x / (1 + (g - 1) x), with g = e^bend. Unlike a gamma, it has a finite slope at black, where the noise is.</summary>
    public static double Bent(double level, double bend)
    {
        double slope = Math.Exp(bend);
        return slope * level / (1 + (slope - 1) * level);
    }

    public double At(double level)
    {
        double span = Math.Max(White - Black, 1e-3), stretched = (level - Black) / span;
        stretched = Knee(stretched, Math.Min(ShadowKnee, Black / span));
        stretched = 1 - Knee(1 - stretched, Math.Min(HighlightKnee, (1 - White) / span));
        return Bent(stretched, Bend);
    }

    /// <summary>max(0, x), with its corner rounded from -<paramref name="reach"/> to <paramref name="reach"/>.</summary>
    private static double Knee(double x, double reach) => Math.Abs(x) < reach ? (x + reach) * (x + reach) / (4 * reach) : Math.Max(0, x);
}

/// <summary>
/// Mends the foot of a dark picture's channel: takes off a floor, and gives back the lowest levels that the camera cut off.
/// </summary>
internal readonly record struct Toe(double Black, double Lift)
{
    /// <summary>The level at which half of the lift is given.</summary>
    private const double HalfWay = 0.008;

    public double At(double level)
    {
        double above = Math.Max(0, level - Black);
        return Math.Min(1, above + Lift * above / (above + HalfWay));
    }
}
