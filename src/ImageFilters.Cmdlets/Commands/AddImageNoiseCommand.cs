namespace ImageFilters.Cmdlets;

/// <summary>Blurs pictures and adds noise, for experiments and tests.</summary>
/// <remarks>
/// <para>Use it to spoil a good picture by a known amount, and so to see how much of that a filter undoes. With neither -Sigma nor -Blur it
/// adds noise of 10, which is strong. It changes no file: pipe the result to Export-Image to save it.</para>
/// <para>The blur comes first. The noise is then drawn afresh for the red, green and blue of every pixel. Papers call these a Gaussian blur
/// and white Gaussian noise.</para>
/// </remarks>
/// <example>See how much of a known damage a filter undoes.
/// <code>Add-ImageNoise ./photos/coffee.png -Blur 1 -Sigma 10 -Seed 1 | Invoke-GlasSharpen | Measure-ImageQuality -Reference ./photos/coffee.png</code></example>
[Cmdlet(VerbsCommon.Add, "ImageNoise", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class AddImageNoiseCommand : ImageFilterCommand
{
    /// <summary>The strength of the noise: 3 is moderate, and 16 very strong. It is the typical change of a pixel (the standard deviation),
    /// where black is 0 and white is 255.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    /// <summary>The width of the blur in pixels: 1 is slightly soft, and 3 is out of focus.</summary>
    [Parameter]
    [ValidateRange(0.0, 25.0)]
    [Number]
    public double? Blur { get; set; }

    /// <summary>Any whole number. The same seed gives the same noise on any machine. Without it each picture gets a random seed, which
    /// the picture's History records.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? Seed { get; set; }

    private protected override RasterImage Apply(RasterImage image) =>
        new Degradation
        {
            Sigma = Sigma ?? (Blur is null ? 10 : 0),
            Blur = Blur ?? 0,
            Seed = Seed ?? Random.Shared.Next(),
        }.Apply(image, Parallel);
}
