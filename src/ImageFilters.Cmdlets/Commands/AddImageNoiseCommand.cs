namespace ImageFilters.Cmdlets;

/// <summary>Blurs pictures and adds noise, for experiments and tests.</summary>
/// <remarks>
/// <para>Use it to spoil a good picture by a known amount, and so to see how much of that a filter undoes. With neither -Sigma nor -Blur it adds noise of
/// 10, which is plain to see. A seed gives the same picture on any machine. The result is in memory: pipe it to Export-Image to save it.</para>
/// <para>It applies a Gaussian blur, and then adds white Gaussian noise to each colour channel.</para>
/// </remarks>
/// <example>See how much of a known damage a filter undoes.
/// <code>Add-ImageNoise ./photos/coffee.png -Blur 1 -Sigma 10 -Seed 1 | Invoke-GlasSharpen | Measure-ImageQuality -Reference ./photos/coffee.png</code></example>
[Cmdlet(VerbsCommon.Add, "ImageNoise", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class AddImageNoiseCommand : ImageFilterCommand
{
    /// <summary>The strength of the noise: 3 just shows, and 25 is very strong. It is a standard deviation on the 0..255 scale.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    /// <summary>The width of the blur in pixels: 1 is slightly soft, and 3 is out of focus.</summary>
    [Parameter]
    [ValidateRange(0.0, 25.0)]
    [Number]
    public double? Blur { get; set; }

    /// <summary>Makes the noise repeatable. Without it each picture gets a random seed, which its History records.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? Seed { get; set; }

    private protected override RasterImage Apply(RasterImage image) =>
        new Degradation { Sigma = Sigma ?? (Blur is null ? 10 : 0), Blur = Blur ?? 0, Seed = Seed ?? Random.Shared.Next() }.Apply(image, Parallel);
}
