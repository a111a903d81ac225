using static System.FormattableString;

namespace ImageFilters;

/// <summary>What is wrong with a picture: its noise, compression and blur, and what kind of picture it is.</summary>
public sealed class ImageDamage
{
    internal ImageDamage(Appearance appearance, JpegDamage? jpeg = null, bool isTwoTone = false, BlurFinding? shape = null) =>
        (Appearance, Jpeg, IsTwoTone, BlurShape) = (appearance, jpeg, isTwoTone, shape);

    /// <summary>
    /// The standard deviation of the noise, on the 0..255 scale. Where grain and texture cannot be told apart, it errs low.
    /// </summary>
    public double Sigma => Appearance.Sigma;

    /// <summary>The quality of the JPEG whose damage the pixels hold, even if they have been saved in another format since.</summary>
    public int? JpegQuality => Jpeg?.Quality;

    /// <summary>The blur of the sharpest parts in pixels, as a Gaussian's sigma. A shake is three or four times as long.</summary>
    public double Blur => HasSureShape ? BlurShape!.Kernel.Spread.Most : Appearance.Blur;

    /// <summary>Whether the camera moved while the picture was taken. If not, a <see cref="Blur"/> from 1.7 is a missed focus.</summary>
    public bool IsShaken => BlurShape switch
    {
        { Verdict: BlurVerdict.Sure } => BlurShape.IsShake,
        { Verdict: BlurVerdict.InDoubt, IsElongated: true } when Blur >= Appearance.MostMildBlur => true,
        _ => Appearance.IsShaken && Blur >= RepairPlan.VisibleBlur,
    };

    public ImageContent Content => Appearance.Content;

    /// <summary>Whether an <see cref="ImageRepairer"/> with no settings would restore the picture.</summary>
    public bool NeedsRepair => RepairPlan.For(this, new ImageRepairer()).Restores;

    /// <summary>The same in plain words, such as "moderate noise (5.2) and JPEG compression at quality 60".</summary>
    public string Findings => StepWords.List(EachFinding);

    internal string[] EachFinding => [.. new[] { WordsForContent(), WordsForNoise(), WordsForJpeg(), WordsForBlur() }.OfType<string>()];

    internal Appearance Appearance { get; }

    internal JpegDamage? Jpeg { get; }

    internal bool IsTwoTone { get; }

    /// <summary>Null unless the picture is blurred by a shake or a missed focus whose shape could be guessed.</summary>
    internal BlurFinding? BlurShape { get; }

    private bool HasSureShape => BlurShape is { Verdict: BlurVerdict.Sure };

    /// <summary>A blurred picture takes a second or two, to find the blur's shape.</summary>
    public static ImageDamage Measure(RasterImage image, ParallelOptions? parallel = null) => Measure(image, seeksShape: true, parallel);

    internal static ImageDamage Measure(RasterImage image, bool seeksShape, ParallelOptions? parallel)
    {
        var appearance = Appearance.Of(image, parallel);
        if (TwoTone.Is(image))
        {
            return new(appearance, isTwoTone: true);
        }

        var jpeg = JpegDamage.Of(image);
        return new(appearance, jpeg, shape: seeksShape ? BlurScreening.Examine(image, appearance, jpeg, parallel ?? new()) : null);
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

        string cause = Blur < Appearance.MostMildBlur && !HasSureShape ? "a blur" : "a missed focus";
        return Invariant($"{(IsShaken ? "camera shake" : cause)} of {Blur:0.0} pixels");
    }
}
