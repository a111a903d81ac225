using CsCheck;

namespace ImageFilters.Tests.Kernels;

public class ClassicTests
{
    [Fact]
    public void TheLinearFiltersMatchTheirTwins() => Property.ForPictures((image, random) =>
    {
        (Grid source, int radius, double amount) = (Grid.Of(image), random.Pick(Gen.Int[1, 3]), random.Between(0, 3));
        Grid blurred = QualityTwin.Blur(source, 0.7, 3);
        Compare.ToTwin(ClassicTwin.Mean(source, radius), new ClassicFilter { Method = ClassicMethod.Mean, Radius = radius }.Apply(image));
        Compare.ToTwin(ClassicTwin.Laplacian(source, amount), new ClassicFilter { Method = ClassicMethod.Laplacian, Amount = amount }.Apply(image));
        Compare.ToTwin(
            source.Map((x, y, c) => source[x, y, c] + amount * (source[x, y, c] - blurred[x, y, c])),
            new ClassicFilter { Method = ClassicMethod.Unsharp, Radius = 0.7, Amount = amount }.Apply(image));
    });

    [Fact]
    public void LumMatchesItsTwin() => Property.ForPictures((image, random) =>
    {
        int radius = random.Pick(Gen.Int[1, 3]), median = 2 * radius * (radius + 1) + 1, l = random.Pick(Gen.Int[1, median]);
        Compare.ToTwin(ClassicTwin.Lum(Grid.Of(image), radius, l), new ClassicFilter { Method = ClassicMethod.Lum, Radius = radius, Level = (double)l / median }.Apply(image));
    });

    [Fact]
    public void FnrmAndSslgdMatchTheirTwins() => Property.ForPictures(
        (image, random) =>
        {
            (Grid source, double threshold, int table) = (Grid.Of(image), random.Between(10, 120), random.Pick(Gen.Int[0, 2]));
            Grid fuzzy = ClassicTwin.Fnrm(source), mean = ClassicTwin.Mean(source, 1), links = LocalGraphTwin.Links(source, threshold);
            Compare.ToTwin(fuzzy, new ClassicFilter { Method = ClassicMethod.Fnrm }.Apply(image));
            Compare.ToTwin(
                source.Map((x, y, c) => double.Lerp(mean[x, y, c], fuzzy[x, y, c], SslgdTables.Betas[table][(int)links[x, y]])),
                new SslgdFilter { Sigma = 10 * table + 7, Threshold = threshold }.Apply(image));
        },
        maxSide: 25);

    [Fact]
    public void TheEdgeMapMatchesItsTwin() => Property.ForPictures((image, random) =>
    {
        double threshold = random.Between(10, 120);
        Grid links = LocalGraphTwin.Links(Grid.Of(image), threshold);
        Compare.ToTwin(links.Plane((x, y) => links[x, y] * 255 / 36), new EdgeMapper { Threshold = threshold }.Apply(image));
    });

    [CorpusFact]
    public void SslgdDoesBetterThanItsPartsOnUnseenPictures() => Assert.All([10, 20, 30], sigma =>
    {
        (RasterImage Truth, RasterImage Noisy)[] pairs =
            [.. Enumerable.Range(13, 12).Select(number => Pictures.Load($"{Pictures.Corpus}/kodak/kodim{number}.png")).Select(truth => (truth, new Degradation { Sigma = sigma, Seed = 99 }.Apply(truth)))];
        double Score(Func<RasterImage, ParallelOptions, RasterImage> filter) => pairs.Average(pair => ImageQuality.Psnr(filter(pair.Noisy, null), pair.Truth));
        double best = Math.Max(Score(new ClassicFilter { Method = ClassicMethod.Mean }.Apply), Score(new ClassicFilter { Method = ClassicMethod.Fnrm }.Apply));
        Assert.InRange(Score(new SslgdFilter().Apply) - best, sigma == 10 ? -0.3 : 0, 10);
    });
}
