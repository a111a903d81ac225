namespace ImageFilters.Tests.Kernels;

public class DenoisingTests
{
    /// <summary>A coefficient that lies at the threshold may fall either way, which moves a block's pixels by a fraction of a level.</summary>
    private const double Slack = 0.25;

    [Theory]
    [InlineData(8, 8, 1, 1)]
    [InlineData(37, 13, 3, 1)]
    [InlineData(11, 27, 1, 1)]
    [InlineData(21, 14, 3, 1.4)]
    public void Bm3dMatchesItsTwin(int width, int height, int channels, double alpha)
    {
        RasterImage image = new Degradation { Sigma = 12 }.Apply(Grid.From(width, height, channels, (x, y, c) => 90 + 20 * c + (x + 2 * y) / 5 % 2 * 30).ToImage(16));
        Compare.ToTwin(
            DenoisingTwin.InOpponentSpace(Grid.Of(image), 12, (planes, sigma) => DenoisingTwin.Bm3d(planes, sigma, alpha)),
            new Bm3dKernel(new Bm3dDenoiser(NoiseModel.White(12, channels), alpha)).Filter(image, null),
            Slack);
    }

    [Theory]
    [InlineData(RepairEffort.Fast)]
    [InlineData(RepairEffort.Balanced)]
    [InlineData(RepairEffort.Best)]
    public void AlmostNoNoiseChangesAlmostNothing(RepairEffort effort) => Property.ForPictures((image, _) =>
        Assert.InRange(Compare.Psnr(image, new ImageRepairer { Effort = effort, Sigma = 0.5, Sharpen = 0 }.Apply(image)), 48, double.PositiveInfinity));

    [Theory]
    [InlineData(RepairEffort.Balanced)]
    [InlineData(RepairEffort.Best)]
    public void TilesLeaveNoSeams(RepairEffort effort)
    {
        const int Side = 260;
        RasterImage flat = Grid.From(Side, Side, 1, (_, _, _) => 128).ToImage(16);
        var repairer = new ImageRepairer { Effort = effort, Sharpen = 0 };

        // A seam is on the same line whatever the noise, and what is left of the noise is not.
        Grid[] results = [.. Enumerable.Range(0, 4).Select(seed => Grid.Of(repairer.Apply(new Degradation { Sigma = 20, Seed = seed }.Apply(flat))))];
        double[] steps = [.. Enumerable.Range(8, Side - 16).SelectMany(line => new[] { Step((result, i) => result[line, i] - result[line - 1, i]), Step((result, i) => result[i, line] - result[i, line - 1]) })];
        Assert.InRange(steps.Max() / steps.Average(), 1, 1.75);

        double Step(Func<Grid, int, double> difference) => results.Average(result => Enumerable.Range(0, Side).Average(i => Math.Abs(difference(result, i))));
    }

    [Fact]
    public void BlacksAndWhitesStayWhereTheyWere()
    {
        RasterImage result = new ImageRepairer { Sigma = 20, Sharpen = 0 }.Apply(new Degradation { Sigma = 20 }.Apply(Pictures.Draw(96, 48, 3, (x, _, _) => x < 48 ? 0 : 255)));
        Assert.InRange(result.Crop(0, 0, 32, 48).Samples.Average(level => level), 0, 2);
        Assert.InRange(result.Crop(64, 0, 32, 48).Samples.Average(level => level), 253, 255);
    }
}
