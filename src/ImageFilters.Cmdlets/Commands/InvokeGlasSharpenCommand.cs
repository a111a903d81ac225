namespace ImageFilters.Cmdlets;

/// <summary>Sharpens pictures without sharpening their grain (GLAS).</summary>
/// <remarks>
/// <para>It measures how blurred each picture is. A soft picture is sharpened strongly, and one that is sharp already only lightly.
/// Grain and coloured speckles are smoothed at the same time. It changes no file: pipe the result to Export-Image to save it.</para>
/// <para>Add -Verbose to see the values that it chose. If you want more or less sharpening, give -Amount.
/// Raise -Bandwidth if grain is left, and lower it if the picture looks painted.</para>
/// <para>It changes every picture. To treat only those that need it, use Repair-Image.</para>
/// </remarks>
/// <example>Sharpen a folder, each picture as much as it needs.
/// <code>Import-Image ./photos | Invoke-GlasSharpen | Export-Image -Destination ./out</code></example>
/// <example>Sharpen hard and smooth little.
/// <code>Invoke-GlasSharpen ./photos/coffee.png -Amount 2.5 -Bandwidth 1.2 | Export-Image ./coffee-sharp.png</code></example>
[Cmdlet(VerbsLifecycle.Invoke, "GlasSharpen", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class InvokeGlasSharpenCommand : ImageFilterCommand
{
    private static readonly GlasFilter Defaults = new();

    /// <summary>How much to sharpen: 0 only smooths, 0.3 is light and 1.5, the value in the paper on GLAS, is strong. By default it
    /// follows the measured blur, up to 2.</summary>
    [Parameter]
    [ValidateRange(0.0, 20.0)]
    [Number]
    public double? Amount { get; set; }

    /// <summary>How much to sharpen the edges between colours. More also brings out coloured speckles. The default is 0.1.</summary>
    [Parameter]
    [ValidateRange(0.0, 20.0)]
    [Number]
    public double ChromaAmount { get; set; } = Defaults.ChromaAmount;

    /// <summary>How much the smoothing spares detailed areas; 0 smooths everywhere alike. The default is 0.5.</summary>
    [Parameter]
    [ValidateRange(0.0, 2.0)]
    [Number]
    public double Sensitivity { get; set; } = Defaults.Sensitivity;

    /// <summary>How much to smooth: 1 is light and 3 is strong. By default it grows with the measured noise. Unless you give -Amount, it
    /// is also lower for a sharp picture.</summary>
    [Parameter]
    [ValidateRange(0.01, 1000.0)]
    [Number]
    public double? Bandwidth { get; set; }

    /// <summary>The strength of the noise, from which -Bandwidth is chosen. By default it is measured. Only noise in the brightness
    /// counts, so for a colour picture give about two thirds of what Measure-NoiseSigma says.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    /// <summary>How far the smoothing reaches, in pixels. The default is 3.</summary>
    [Parameter]
    [ValidateRange(1, 10)]
    [Number(Whole = true)]
    public int Radius { get; set; } = Defaults.Radius;

    private protected override RasterImage Apply(RasterImage image) => new GlasFilter
    {
        Amount = Amount,
        ChromaAmount = ChromaAmount,
        Sensitivity = Sensitivity,
        Bandwidth = Bandwidth,
        Sigma = Sigma,
        Radius = Radius,
    }.Apply(image, Parallel);
}
