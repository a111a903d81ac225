namespace ImageFilters.Tests.Kernels;

public class RepairTests
{
    private static readonly RasterImage Photo = Pictures.Load("samples/astronaut.png").Crop(100, 40, 240, 180);

    [Theory]
    [InlineData(RepairEffort.Fast, 10, 0, 4)]
    [InlineData(RepairEffort.Balanced, 10, 1, 4)]
    [InlineData(RepairEffort.Best, 25, 0, 9)]
    public void ASpoiltPhotographComesBackBetter(RepairEffort effort, double sigma, double blur, double gain)
    {
        RasterImage spoilt = new Degradation { Sigma = sigma, Blur = blur }.Apply(Photo);
        Assert.InRange(ImageQuality.Psnr(new ImageRepairer { Effort = effort }.Apply(spoilt), Photo) - ImageQuality.Psnr(spoilt, Photo), gain, 20);
    }

    [Fact]
    public void ZeroStrengthChangesNothing() => Property.ForPictures((image, _) => Compare.Same(image, new ImageRepairer { Denoise = 0, Sharpen = 0 }.Apply(image)));

    [Theory]
    [InlineData(255)]
    [InlineData(230)]
    public void ADrawingIsLeftAlone(int paper)
    {
        // Antialiased rings, a patch of small print and a gradient.
        RasterImage drawing = Pictures.Draw(200, 160, 3, (x, y, c) =>
            y < 30 ? 40 + x / 2 + 30 * c : y < 60 ? (x * 7 + y * y) % 11 < 3 && y % 10 < 7 ? 20 : paper : paper - 200 * Math.Clamp(1.5 - Math.Abs(double.Hypot(x - 100, y - 110) % 17 - 8), 0, 1));
        RasterImage result = new ImageRepairer().Apply(drawing);
        Compare.Same(drawing, result);
        Assert.Equal("Drawing", result.History.GetSteps()[0].Parameters["Content"]);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(1.1, 1.0, 1.35)]
    [InlineData(1.5, 1.4, 1.6)]
    public void TheBlurOfEdgesIsMeasured(double blur, double least, double most)
    {
        RasterImage disc = Pictures.Draw(90, 90, 1, (x, y, _) => 60 + 130 * Math.Clamp(30.5 - double.Hypot(x - 45, y - 45), 0, 1));
        Assert.InRange(new BlurEstimator(new Degradation { Blur = blur }.Apply(disc)).Estimate(null), least, most);
    }

    [Fact]
    public void ASharpenedEdgeIsSteeperAndHardlyOvershoots()
    {
        RasterImage soft = new Degradation { Blur = 1.2 }.Apply(Pictures.Draw(40, 8, 1, (x, _, _) => x < 20 ? 60 : 190));
        RasterImage sharp = new DeblurKernel(1.2, 1).Filter(soft, null);
        Assert.True(sharp.Samples[20] - sharp.Samples[19] > 1.4 * (soft.Samples[20] - soft.Samples[19]));
        Assert.All(sharp.Samples, level => Assert.InRange(level, 60 - 0.03 * 130, 190 + 0.03 * 130));
    }

    [Fact]
    public void TheDeblurMatchesItsTwin() => Property.ForPictures(
        (image, _) =>
        {
            const int Pad = 10;
            var source = Grid.Of(image);
            var luma = Grid.From(image.Width + 2 * Pad, image.Height + 2 * Pad, 1, (x, y, _) => source.Rgb(x - Pad, y - Pad).Zip([0.299, 0.587, 0.114], (a, b) => a * b).Sum());
            Grid sharp = luma;
            for (int term = 0; term < 4; term++)
            {
                // Van Cittert's iteration gives the same series.
                (Grid last, Grid blurred) = (sharp, QualityTwin.Blur(sharp, 0.6, 2));
                sharp = luma.Plane((x, y) => last[x, y] + luma[x, y] - blurred[x, y]);
            }

            Grid undamped = sharp, detail = QualityTwin.Blur(luma.Plane((x, y) => undamped[x, y] - luma[x, y]), 0.55 * 0.6, 2);
            sharp = luma.Plane((x, y) => luma[x, y] + detail[x, y]);
            Compare.ToTwin(
                source.Map((x, y, c) =>
                {
                    double[] near = [.. Grid.Window(2).Select(d => luma[x + Pad + d.X, y + Pad + d.Y])];
                    return source[x, y, c] + 0.4 * sharp[x + Pad, y + Pad] + 0.6 * Math.Clamp(sharp[x + Pad, y + Pad], near.Min(), near.Max()) - luma[x + Pad, y + Pad];
                }),
                new DeblurKernel(0.6, 1).Filter(image, null));
        },
        randomSizes: 3);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void LearnedFiltersBeatLanczosOnAnUnseenDrawing(int factor)
    {
        RasterImage rings = Pictures.Draw(120, 120, 3, (x, y, c) => 128 + (60 + 20 * c) * Math.Clamp(4 * Math.Sin(double.Hypot(x - 50, 1.3 * y - 70) / 3.5), -1, 1));
        RasterImage small = ImageFilters.Codecs.StandardResizer.Resize(rings, rings.Layout with { Width = 120 / factor, Height = 120 / factor }, "Bicubic");
        double Score(Interpolation method) => ImageQuality.Psnr(new BestNeighborResizer { Factor = factor, Interpolation = method, Beta = 0 }.Apply(small), rings);
        Assert.InRange(Score(Interpolation.Learned) - Score(Interpolation.Lanczos), 1, 20);
    }
}
