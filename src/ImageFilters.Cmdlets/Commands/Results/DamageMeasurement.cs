namespace ImageFilters;

public sealed class DamageMeasurement : ImageMeasurement
{
    internal DamageMeasurement(RasterImage image, ImageDamage damage)
        : base(image)
    {
        (Sigma, JpegQuality, Blur) = (damage.Sigma, damage.JpegQuality, damage.Blur);
        (Content, NeedsRepair, Findings) = (damage.Content.ToString(), damage.NeedsRepair, damage.Findings);
    }

    public double Sigma { get; }

    public int? JpegQuality { get; }

    public double Blur { get; }

    /// <summary>The name of an <see cref="ImageContent"/>, which JSON would show as a number.</summary>
    public string Content { get; }

    public bool NeedsRepair { get; }

    public string Findings { get; }
}
