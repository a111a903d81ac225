namespace ImageFilters.Cmdlets;

/// <summary>Blurs pictures and adds noise, for experiments and tests.</summary>
/// <remarks>
/// <para>Applies a Gaussian blur and then adds white Gaussian noise to each colour channel. With neither -Sigma nor -Blur it adds noise of 10.
/// A seed gives the same picture on any machine and with any number of cores.</para>
/// </remarks>
/// <example>See how much of a known damage a filter undoes.
/// <code>Add-ImageNoise ./photos/coffee.png -Blur 1 -Sigma 10 -Seed 1 | Invoke-GlasSharpen | Measure-ImageQuality -Reference ./photos/coffee.png</code></example>
[Cmdlet(VerbsCommon.Add, "ImageNoise", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class AddImageNoiseCommand : ImageFilterCommand
{
    /// <summary>The noise's standard deviation, on the 0..255 scale.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    public double? Sigma { get; set; }

    /// <summary>The blur's standard deviation, in pixels.</summary>
    [Parameter]
    [ValidateRange(0.0, 25.0)]
    public double? Blur { get; set; }

    /// <summary>Makes the noise repeatable. Without it each picture gets a random seed, which its History records.</summary>
    [Parameter]
    public int? Seed { get; set; }

    private protected override RasterImage Apply(RasterImage image) =>
        new Degradation { Sigma = Sigma ?? (Blur is null ? 10 : 0), Blur = Blur ?? 0, Seed = Seed ?? Random.Shared.Next() }.Apply(image, Parallel);
}
