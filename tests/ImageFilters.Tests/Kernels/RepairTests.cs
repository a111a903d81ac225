using ImageFilters.Codecs;
using static ImageFilters.Tests.Pictures;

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

    [Theory]
    [InlineData(RepairEffort.Fast, 25)]
    [InlineData(RepairEffort.Balanced, 75)]
    [InlineData(RepairEffort.Best, 50)]
    public void AJpegComesBackBetter(RepairEffort effort, int quality)
    {
        RasterImage jpeg = AsJpeg(Photo, quality);
        Assert.InRange(ImageQuality.Psnr(new ImageRepairer { Effort = effort }.Apply(jpeg), Photo) - ImageQuality.Psnr(jpeg, Photo), 0.5, 5);
    }

    [Theory]
    [InlineData(20, 0, 0, true)]
    [InlineData(45, 3, 6, false)]
    [InlineData(80, 7, 1, false)]
    [InlineData(45, 5, 2, true)]
    public void AJpegIsFoundInItsBarePixels(int quality, int left, int top, bool hasQuarterChroma)
    {
        RasterImage source = new(Photo.Layout, Photo.Samples, Photo.Metadata with { Encoding = new("Jpeg", IsLossy: true, 100, hasQuarterChroma) });
        RasterImage jpeg = AsJpeg(source, quality).Crop(left, top, 200, 160), bare = RasterImage.FromSamples(200, 160, 3, jpeg.Samples);
        var found = JpegDamage.Of(bare);
        Assert.InRange(found.Quality, quality - 3, quality + 3);
        Assert.Equal((-left & 7, -top & 7, hasQuarterChroma), (found.GridStart.X, found.GridStart.Y, found.HasQuarterChroma));

        // On its own grid, the network gives what it gives the whole file, but for the borders.
        var repairer = new ImageRepairer { Force = true };
        RasterImage whole = repairer.Apply(AsJpeg(source, quality));
        Assert.InRange(ImageQuality.Psnr(repairer.Apply(bare).Crop(40, 40, 120, 80), whole.Crop(left + 40, top + 40, 120, 80)), 50, double.PositiveInfinity);
    }

    [Fact]
    public void NoJpegIsFoundWhereThereIsNoneOrItIsRepaired() => Assert.All(
        [Photo, new Degradation { Sigma = 10 }.Apply(Photo), new Degradation { Blur = 2 }.Apply(Photo), new ImageRepairer().Apply(AsJpeg(Photo, 40))],
        image => Assert.Null(JpegTraces.Find(image)));

    [Theory]
    [InlineData("screens/light.png")]
    [InlineData("screens/dark.png")]
    public void AJpegScreenshotLosesItsRinging(string name)
    {
        RasterImage screen = Pictures.Load(name).Crop(0, 0, 320, 160), jpeg = AsJpeg(screen, 70);
        Assert.InRange(ErrorWhereFlat(new ImageRepairer().Apply(jpeg)) / ErrorWhereFlat(jpeg), 0, 0.6);

        double ErrorWhereFlat(RasterImage image)
        {
            (Grid truth, Grid result) = (RivalTwin.Luma(Grid.Of(screen)), RivalTwin.Luma(Grid.Of(image)));
            return Math.Sqrt(RivalTwin.Pixels(truth).Where(p => Grid.Window(1).All(d => truth[p.X + d.X, p.Y + d.Y] == truth[p.X, p.Y]))
                .Average(p => Math.Pow(result[p.X, p.Y] - truth[p.X, p.Y], 2)));
        }
    }

    [Theory]
    [InlineData(RepairEffort.Fast)]
    [InlineData(RepairEffort.Balanced)]
    [InlineData(RepairEffort.Best)]
    public void WhatNeedsNothingComesBackAsItIs(RepairEffort effort)
    {
        RasterImage coffee = Pictures.Load("samples/coffee.png");
        RasterImage[] clean =
        [
            Pictures.Load("screens/light.png"), Pictures.Load("screens/dark.png"), Pictures.Load("everyday/fax.tif"),
            .. ((int[])[16, 32, 64, 240]).Select(width => StandardResizer.Resize(coffee, coffee.Layout with { Width = width, Height = width * 2 / 3 }, "Bicubic")),
        ];
        Assert.All(clean, image => Compare.Same(image, new ImageRepairer { Effort = effort }.Apply(image)));
    }

    [Fact]
    public void ASharpSubjectBeforeASoftGroundIsNotSharpened()
    {
        (Grid sharp, Grid soft) = (Grid.Of(Photo), Grid.Of(new Degradation { Blur = 1.5 }.Apply(Photo)));
        RasterImage portrait = sharp.Map((x, y, c) => x is > 70 and < 170 ? sharp[x, y, c] : soft[x, y, c]).ToImage(8);
        Assert.Equal(0.0, new ImageRepairer().Apply(AsJpeg(portrait, 85)).History.GetSteps()[^1].Parameters["Sharpen"]);
    }

    [Fact]
    public void AFineJpegKeepsItsDataUnlessItIsForced()
    {
        RasterImage jpeg = AsJpeg(Photo, 90), passed = new ImageRepairer().Apply(jpeg), forced = new ImageRepairer { Force = true }.Apply(jpeg);
        Assert.Equal((false, true), (passed.Changed, forced.Changed));
        Assert.Equal(Pictures.Encode(jpeg, ".jpg"), Pictures.Encode(passed, ".jpg"));
        Assert.InRange(ImageQuality.Psnr(forced, Photo) - ImageQuality.Psnr(jpeg, Photo), 0.3, 5);
    }

    [Fact]
    public void ABrightenedJpegStillLosesItsDamage()
    {
        var levels = Grid.Of(Photo);
        RasterImage dark = AsJpeg(levels.Map((x, y, c) => levels[x, y, c] / 4).ToImage(8), 90);
        RasterImage bright = dark.WithRetoned(dark.Layout, Array.ConvertAll(dark.Samples, level => byte.CreateSaturating(4 * level)), gain: 4);
        Assert.InRange(ImageQuality.Psnr(new ImageRepairer().Apply(bright), Photo) - ImageQuality.Psnr(bright, Photo), 0.5, 5);
    }

    [Fact]
    public void TwelveBitsInSixteenAreCleanedAsAtFullRange()
    {
        RasterImage narrow = Pictures.Load("reported/12bit-in-16.png"), result = new ImageRepairer().Apply(narrow);
        Assert.InRange(result.GetSamples().Max(), 2048, 4095);
        Assert.InRange(ImageQuality.Psnr(Stretched(result), Stretched(narrow)), 20, 35);
        Assert.InRange(ImageQuality.Psnr(Stretched(result), new ImageRepairer().Apply(Stretched(narrow))), 60, double.PositiveInfinity);

        static RasterImage Stretched(RasterImage image) => RasterImage.FromSamples16(
            image.Width, image.Height, image.Channels, Array.ConvertAll(image.GetSamples(), sample => (ushort)Math.Round(sample * 65535.0 / 4095)));
    }

    [CorpusFact]
    public void ACoarseJpegIsNotTakenForBlurred() => Assert.All(
        Directory.GetFiles(Path.Combine(Pictures.Corpus, "damaged/jpeg-20")),
        path => Assert.Equal(0.0, new ImageRepairer().Apply(Pictures.Decode(File.ReadAllBytes(path))).History.GetSteps()[^1].Parameters["Sharpen"]));

    [Fact]
    public void ASharpenedEdgeIsSteeperAndHardlyOvershoots()
    {
        RasterImage soft = new Degradation { Blur = 1.2 }.Apply(Pictures.Draw(64, 64, 1, (x, _, _) => x < 32 ? 60 : 190));
        byte[] before = soft.Crop(0, 32, 64, 1).Samples, after = new ImageRepairer().Apply(soft).Crop(0, 32, 64, 1).Samples;
        Assert.True(after[32] - after[31] > 1.4 * (before[32] - before[31]));
        Assert.All(after, level => Assert.InRange(level, 60 - 0.03 * 130, 190 + 0.03 * 130));
    }

    [Fact]
    public void AGivenSigmaSetsHowMuchIsTakenOut()
    {
        RasterImage noisy = new Degradation { Sigma = 12 }.Apply(Photo);
        RasterImage[] results = [.. ((double[])[4, 12, 36]).Select(sigma => new ImageRepairer { Sigma = sigma, Sharpen = 0 }.Apply(noisy))];
        double[] likeness = [.. results.Select(result => ImageQuality.Psnr(result, noisy))];
        Assert.True(likeness[0] > likeness[1] + 3 && likeness[1] > likeness[2] + 0.3, string.Join(", ", likeness));
        Assert.Same(results[1], results.MaxBy(result => ImageQuality.Psnr(result, Photo)));
    }

    [Fact]
    public void AnEnlargedCutOutKeepsACleanEdge()
    {
        // A red disc, with green hidden around it.
        static double Cover(int x, int y) => Math.Clamp(14.5 - double.Hypot(x - 20, y - 20), 0, 1);
        RasterImage disc = Pictures.Draw(40, 40, 4, (x, y, c) => c == 3 ? 255 * Cover(x, y) : c == (Cover(x, y) > 0 ? 0 : 1) ? 200 : 30);
        byte[][] visible = [.. new ImageRepairer { Scale = 2 }.Apply(disc).Samples.Chunk(4).Where(pixel => pixel[3] > 0)];
        Assert.InRange(visible.Length, 4 * 600, 4 * 800);
        Assert.All(visible, pixel => Assert.Equal([200, 30, 30], pixel[..3]));
    }

    [Theory]
    [InlineData(true, null, 1, true)]
    [InlineData(true, 20.0, 1, false)]
    [InlineData(true, null, 2, false)]
    [InlineData(false, null, 1, false)]
    public void TheEnlargerSeesTheOriginalOfAPageThatIsLeftToIt(bool isPage, double? sigma, double denoise, bool seesOriginal)
    {
        RasterImage given = isPage ? Pictures.Load("scans/font2-4-100dpi.jpg") : new Degradation { Sigma = 10 }.Apply(Photo);
        var repairer = new ImageRepairer { Sigma = sigma, Denoise = denoise };
        var enlarger = new BestNeighborResizer { Interpolation = Interpolation.Learned, Hints = new(true, isPage, seesOriginal ? given : null) };
        Assert.InRange(ImageQuality.Psnr((repairer with { Scale = 2 }).Apply(given), enlarger.Apply(repairer.Apply(given))), 55, double.PositiveInfinity);
    }

    [Fact]
    public void AnEnlargedPageGetsNoNoiseBackOnItsPaper()
    {
        RasterImage scan = Pictures.Load("scans/font2-4-100dpi.jpg");
        Assert.InRange(Grain(new ImageRepairer { Scale = 2 }.Apply(scan), 2) / Grain(new ImageRepairer().Apply(scan), 1), 0, 1.1);

        // The right margin is bare.
        static double Grain(RasterImage page, int scale)
        {
            ushort[] paper = page.Crop(page.Width - 80 * scale, 20 * scale, 64 * scale, 200 * scale).GetSamples();
            double mean = paper.Average(level => (double)level);
            return Math.Sqrt(paper.Average(level => (level - mean) * (level - mean)));
        }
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
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void TheLearnedInterpolationBeatsLanczosOnAnUnseenDrawing(int factor)
    {
        RasterImage rings = Pictures.Draw(120, 120, 3, (x, y, c) => 128 + (60 + 20 * c) * Math.Clamp(4 * Math.Sin(double.Hypot(x - 50, 1.3 * y - 70) / 3.5), -1, 1));
        RasterImage small = StandardResizer.Resize(rings, rings.Layout with { Width = 120 / factor, Height = 120 / factor }, "Bicubic");
        double Score(Interpolation method) => ImageQuality.Psnr(new BestNeighborResizer { Factor = factor, Interpolation = method, Beta = 0 }.Apply(small), rings);
        Assert.InRange(Score(Interpolation.Learned) - Score(Interpolation.Lanczos), 1, 20);
    }
}
