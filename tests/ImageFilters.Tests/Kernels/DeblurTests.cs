using ImageFilters.Fitting;

namespace ImageFilters.Tests.Kernels;

public class DeblurTests
{
    private static readonly RasterImage Photo = Pictures.Load("samples/astronaut.png").Crop(60, 20, 320, 280);
    private static readonly RasterImage Shaken = Pictures.AsJpeg(BlurCases.Shake(Photo, length: 15, seed: 3), 90);

    [Fact]
    public void AShakeIsUndoneAndItsShapeIsKept()
    {
        RasterImage result = new ImageRepairer().Apply(Shaken);
        Assert.InRange(Gain(result, Shaken), 3, 20);
        UndoneBlur undone = StepOf(result).UndoneBlur;
        Assert.True(undone.IsShake);
        Assert.InRange(undone.Kernel.Side, 13, 29);
        Assert.Equal(1, undone.Kernel.Weights.ToArray().Sum(), tolerance: 1e-4);
        string words = FormattableString.Invariant($"camera shake of {StepOf(result).Parameters["Blur"]:0.0} pixels. Undid");
        Assert.Contains(words, StepOf(result).Words.Sentences, StringComparison.Ordinal);
    }

    [Fact]
    public void AMissedFocusIsToldFromAShakeAndUndone()
    {
        RasterImage soft = Pictures.AsJpeg(BlurCases.Defocus(Photo, radius: 5, seed: 1), 90), result = new ImageRepairer().Apply(soft);
        Assert.InRange(Gain(result, soft), 2, 20);
        Assert.False(StepOf(result).UndoneBlur.IsShake);
        Assert.InRange(2 * StepOf(result).UndoneBlur.Kernel.Spread.Most, 4.6, 5.4);
    }

    [Fact]
    public void AShakeOfLinearLevelsIsUndoneToo()
    {
        var sharp = Grid.Of(Photo);
        RasterImage shaken = sharp.Map((x, y, c) => Enumerable.Range(-6, 13).Average(at => sharp[x + at, y + at * at / 9, c])).ToImage(8);
        Assert.Equal(ToneResponse.Proportional, ImageDamage.Measure(shaken).BlurShape.Response);
        Assert.InRange(Gain(new ImageRepairer().Apply(shaken), shaken), 3, 25);
    }

    [Fact]
    public void SharpenSetsHowMuchOfTheShakeIsUndone()
    {
        RasterImage[] results = [.. ((double[])[0, 0.5, 1]).Select(share => new ImageRepairer { Sharpen = share }.Apply(Shaken))];
        Assert.Null(StepOf(results[0]).UndoneBlur);
        Assert.InRange(Gain(results[1], Shaken), Gain(results[0], Shaken) + 1, Gain(results[2], Shaken) - 0.5);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ASharpSubjectKeepsItsBlurredBackground(bool isPanned)
    {
        (var sharp, var blurred) = (Grid.Of(Photo), Grid.Of(isPanned ? Shaken : BlurCases.Defocus(Photo, radius: 5, seed: 1)));
        RasterImage scene = sharp.Map((x, y, c) => double.Hypot(x - 160, y - 100) < 60 ? sharp[x, y, c] : blurred[x, y, c]).ToImage(8);
        Assert.Null(StepOf(new ImageRepairer().Apply(Pictures.AsJpeg(scene, 90))).UndoneBlur);
    }

    [Fact]
    public void CloudsThatAreSoftByNatureAreLeft()
    {
        var random = new Random(1);
        (double X, double Y, double Phase)[] waves =
            [.. Enumerable.Range(0, 60).Select(_ => (Frequency(), Frequency(), 7 * random.NextDouble()))];
        RasterImage clouds = Pictures.Draw(256, 256, 1, (x, y, _) =>
            150 + waves.Sum(wave => Math.Sin(wave.X * x + wave.Y * y + wave.Phase) / (0.1 + 4 * double.Hypot(wave.X, wave.Y))));
        Assert.Null(StepOf(new ImageRepairer().Apply(Pictures.AsJpeg(clouds, 90))).UndoneBlur);

        double Frequency() => 0.3 * Math.Pow(2 * random.NextDouble() - 1, 3);
    }

    [Fact]
    public void AShapeInDoubtIsKeptUnlessItIsForced()
    {
        RasterImage soft = new Degradation { Blur = 3 }.Apply(Photo);
        ImageStep kept = StepOf(new ImageRepairer { Denoise = 0.5 }.Apply(soft));
        Assert.Null(kept.UndoneBlur);
        Assert.Contains("in doubt; -Force tries anyway", kept.Words.Sentences, StringComparison.Ordinal);
        Assert.NotNull(StepOf(new ImageRepairer { Force = true }.Apply(soft)).UndoneBlur);
    }

    [Fact]
    public void TheFoundKernelIsLikelierThanATurnedOneAndThanSoftness()
    {
        BlurKernel found = ImageDamage.Measure(Shaken).BlurShape.Kernel, turned = BlurKernel.From(found.Reach, (x, y) => found[-y, x]);
        using var scratch = new Scratch();
        var source = new LightSource(Shaken, ToneResponse.Srgb, Sigma: 2);
        var seen = new Observation(scratch, source.Read(scratch, source.Whole, binning: 1), 2 * found.Reach);
        double cost = Likelihood.Cost(seen, found, Likelihood.SceneSoftness);
        Assert.InRange(Likelihood.Cost(seen, turned, Likelihood.SceneSoftness) - cost, 0.05, 10);
        Assert.InRange(Likelihood.CostWithoutKernel(seen) - cost, 0.01, 10);
    }

    [Fact]
    public void SixteenBitsAndAlphaAreKept()
    {
        RasterImage deep = RasterImage.FromSamples16(Shaken.Width, Shaken.Height, 2, [.. Shaken.GetSamples().Chunk(3).SelectMany(Deepen)]);
        RasterImage result = new ImageRepairer().Apply(deep);
        Assert.NotNull(StepOf(result).UndoneBlur);
        Assert.All(result.GetSamples().Chunk(2), pixel => Assert.Equal(40000, pixel[1]));
        Assert.InRange(result.GetSamples().Distinct().Count(), 5000, 65536);

        static ushort[] Deepen(ushort[] rgb) => [(ushort)(257 * rgb[1]), 40000];
    }

    [Fact]
    public void APictureOfSeveralPartsFollowsATurningCameraOnAnyNumberOfThreads()
    {
        var tile = Grid.Of(Photo);
        RasterImage wide = Pictures.Draw(1920, 280, 1, (x, y, _) => tile[x % 320, y, 1]);
        RasterImage shaken = BlurCases.Shake(wide, 15, seed: 3, roll: 6);
        BlurFinding inMiddle = ImageDamage.Measure(shaken.Crop(800, 0, 320, 280)).BlurShape with { Place = new(800, 0, 1120, 280) };
        var plan = new RepairPlan { Hints = default, Cleaning = 1, Deblurring = inMiddle };
        List<double> shares = [];
        RasterImage result = Restorer.Deblur(shaken, plan, new() { Progress = shares.Add }, new() { MaxDegreeOfParallelism = 1 });
        Assert.Equal([1 / 3.0, 2 / 3.0, 1], shares);
        Assert.All((int[])[160, 800, 1440], left => Assert.InRange(Score(result, left) - Score(shaken, left), 1.5, 20));
        Compare.Same(result, Restorer.Deblur(shaken, plan, new(), new() { MaxDegreeOfParallelism = 3 }));

        double Score(RasterImage image, int left) => AlignedScore.Psnr(image.Crop(left, 0, 320, 280), wide.Crop(left, 0, 320, 280));
    }

    [Fact]
    public void CancellingStopsADeconvolution()
    {
        using var stop = new CancellationTokenSource();
        var repairer = new ImageRepairer { Progress = _ => stop.Cancel() };
        Assert.ThrowsAny<OperationCanceledException>(() => repairer.Apply(Shaken, new() { CancellationToken = stop.Token }));
    }

    private static ImageStep StepOf(RasterImage result) => result.History.GetSteps()[^1];

    private static double Gain(RasterImage result, RasterImage given) => AlignedScore.Psnr(result, Photo) - AlignedScore.Psnr(given, Photo);
}
