namespace ImageFilters.Codecs;

/// <summary>Pixels a metre, which PNG and BMP store.</summary>
internal static class Density
{
    private const double MetresAnInch = 0.0254;

    public static int PerMetre(double dpi) => (int)Math.Round(dpi / MetresAnInch);

    public static (double X, double Y)? ToDpi(int across, int down) => across > 0 && down > 0 ? (ToDpi(across), ToDpi(down)) : null;

    /// <summary>They cannot hold 300 DPI exactly.</summary>
    private static double ToDpi(int perMetre) =>
        perMetre * MetresAnInch is var dpi && dpi >= 1 && Math.Abs(dpi - Math.Round(dpi)) < 0.02 ? Math.Round(dpi) : dpi;
}
