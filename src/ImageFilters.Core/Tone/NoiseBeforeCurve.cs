namespace ImageFilters;

/// <summary>
/// The noise that a picture had before a tone curve. A curve takes none away, but the assessor can take stretched grain for texture.
/// It keeps only the assessor's patches, and measures them when it is first asked.
/// </summary>
internal sealed class NoiseBeforeCurve
{
    /// <summary>
    /// A steeper curve brings noise out plainly, and would multiply the error of a figure near the rounding of the samples.
    /// </summary>
    private const double MostGain = 1.5;

    private readonly Lazy<double> sigma;

    public NoiseBeforeCurve(RasterImage source, double gain)
    {
        RasterImage? patches = PatchesOf(source);
        sigma = new(() => patches is null ? 0 : Math.Min(gain, MostGain) * Appearance.Of(patches, null).Sigma);
    }

    /// <summary>What it has become at least, on the 0..255 scale.</summary>
    public double Sigma => sigma.Value;

    /// <summary>One below the other, which is where the assessor then takes them from.</summary>
    private static RasterImage? PatchesOf(RasterImage image)
    {
        const int Side = PatchSample.Side;
        (int X, int Y)[] corners = Math.Min(image.Width, image.Height) < Side ? [] : new PatchSample(image, image.Layout.MaxSample).Corners;
        return corners.Length == 0 ? null : new RasterImage(
            image.Layout with { Width = Side, Height = Side * corners.Length },
            [.. corners.SelectMany(corner => image.Cut(corner.X, corner.Y, Side, Side).Samples)]);
    }
}
