namespace ImageFilters;

public sealed class DamageMeasurement : ImageMeasurement
{
    internal DamageMeasurement(RasterImage image, ImageDamage damage, ToneFinding? tone)
        : base(image)
    {
        (Sigma, JpegQuality, Blur, IsShaken) = (damage.Sigma, damage.JpegQuality, damage.Blur, damage.IsShaken);
        (Content, NeedsRepair, ToneFault) = (damage.Content.ToString(), damage.NeedsRepair, tone?.Name);
        string[] ofTone = tone is null ? [] : [tone is DarkFinding ? "too dark" : "faded"];
        (Findings, EachFinding) = (string.Join("; ", [damage.Findings, .. ofTone]), [.. damage.EachFinding, .. ofTone]);
    }

    public double Sigma { get; }

    public int? JpegQuality { get; }

    public double Blur { get; }

    /// <summary>Whether the blur is camera shake, and not a missed focus.</summary>
    public bool IsShaken { get; }

    /// <summary>The name of an <see cref="ImageContent"/>, which JSON would show as a number.</summary>
    public string Content { get; }

    public bool NeedsRepair { get; }

    /// <summary>"Dark" or "Faded" where Optimize-ImageTone would correct the picture, and otherwise null.</summary>
    public string? ToneFault { get; }

    public string Findings { get; }

    internal string[] EachFinding { get; }
}
