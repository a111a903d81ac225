using static System.FormattableString;

namespace ImageFilters;

/// <summary>What is wrong with a picture: its noise, compression and blur, and what kind of picture it is.</summary>
public sealed class ImageDamage
{
    internal ImageDamage(Appearance appearance, JpegDamage? jpeg = null, bool isTwoTone = false) =>
        (Appearance, Jpeg, IsTwoTone) = (appearance, jpeg, isTwoTone);

    /// <summary>The standard deviation of the noise, on the 0..255 scale. Where grain and texture cannot be told apart, it errs low.</summary>
    public double Sigma => Appearance.Sigma;

    /// <summary>The quality of the JPEG whose damage the pixels hold, even if they have been saved in another format since.</summary>
    public int? JpegQuality => Jpeg?.Quality;

    /// <summary>The blur of the sharpest parts in pixels, as a Gaussian's sigma.</summary>
    public double Blur => Appearance.Blur;

    public ImageContent Content => Appearance.Content;

    /// <summary>Whether an <see cref="ImageRepairer"/> with no settings would restore the picture.</summary>
    public bool NeedsRepair => RepairPlan.For(this, new ImageRepairer()).Restores;

    /// <summary>The same in plain words, such as "moderate noise (5.2) and JPEG compression at quality 60".</summary>
    public string Findings
    {
        get
        {
            string?[] found = [WordsForContent(), WordsForNoise(), WordsForJpeg(), WordsForBlur()];
            return StepWords.List([.. found.OfType<string>()]);
        }
    }

    internal Appearance Appearance { get; }

    internal JpegDamage? Jpeg { get; }

    internal bool IsTwoTone { get; }

    public static ImageDamage Measure(RasterImage image, ParallelOptions? parallel = null)
    {
        bool isTwoTone = TwoTone.Is(image);
        return new(Appearance.Of(image, parallel), isTwoTone ? null : JpegDamage.Of(image), isTwoTone);
    }

    private string? WordsForContent() => Content switch
    {
        ImageContent.Drawing => "a drawing or text",
        ImageContent.Page => "a scanned page",
        ImageContent.Dithered => "a pattern of dots or lines",
        _ => null,
    };

    private string WordsForNoise() => StepWords.ForNoise(Sigma, Appearance.Range.Gain);

    private string? WordsForJpeg() => JpegQuality is { } quality ? Invariant($"JPEG compression at quality {quality}") : null;

    private string? WordsForBlur()
    {
        if (Blur < RepairPlan.VisibleBlur)
        {
            return null;
        }

        string cause = Blur < Appearance.MostMildBlur ? "a blur" : "a missed focus";
        return Invariant($"{(Appearance.IsShaken ? "camera shake" : cause)} of {Blur:0.0} pixels");
    }
}
