using System.Text.Json.Nodes;
using CsCheck;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

public class SrgbConversionTests
{
    private static readonly byte[] SrgbCurve = IccFiles.Parametric(3, 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045);

    private static readonly Dictionary<string, byte[]> Profiles = new()
    {
        ["Display P3"] = IccFiles.Rgb(4, SrgbCurve),
        ["a straight line"] = IccFiles.Rgb(2, IccFiles.Sampled()),
        ["a gamma"] = IccFiles.Rgb(2, IccFiles.Sampled(461)),
        ["a table for each channel"] = IccFiles.Rgb(2, IccFiles.Sampled(1024, 2.2), IccFiles.Sampled(17, 1.8), IccFiles.Sampled(256, 2.6)),
        ["formulas 0, 1 and 2"] = IccFiles.Rgb(
            4, IccFiles.Parametric(0, 2.2), IccFiles.Parametric(1, 2, 1.1, -0.1), IccFiles.Parametric(2, 2, 1.09, -0.1, 0.02)),
        ["formula 4"] = IccFiles.Rgb(4, IccFiles.Parametric(4, 2.2, 0.9, 0.09, 0.2, 0.1, 0.02, 0.023)),
        ["grey, a gamma"] = IccFiles.Grey(2, IccFiles.Sampled(461)),
        ["grey, a formula"] = IccFiles.Grey(4, IccFiles.Parametric(0, 2.6)),
        ["grey, a table of lightness"] = IccFiles.Grey(2, IccFiles.Sampled(64, 1.2), "Lab "),
    };

    public static TheoryData<string> Kinds => [.. Profiles.Keys];

    [ToolTheory("vips")]
    [MemberData(nameof(Kinds))]
    public void ItAgreesWithLittleCms(string kind)
    {
        int colours = kind.StartsWith("grey", StringComparison.Ordinal) ? 1 : 3;

        // At 16 bits LittleCMS interpolates in a coarse table, and is up to 15 levels off at the edge of sRGB. At 8 it calculates.
        RasterImage expected = LittleCms(Pictures.Encode(Chart(colours, 8, Profiles[kind]), ".png"));
        foreach ((int channels, int bitDepth) in new[] { (colours, 8), (colours + 1, 8), (colours, 16), (colours + 1, 16) })
        {
            RasterImage image = Chart(channels, bitDepth, Profiles[kind]), converted = SrgbConversion.Apply(image);
            Assert.Equal(image.Layout, converted.Layout);
            AssertAgrees(expected, converted);
            Assert.Equal(Alpha(image), Alpha(converted));
        }
    }

    [ToolFact("vips")]
    public void ATableProfileGoesThroughTheCompanion()
    {
        // Colours within sRGB: at its edge, LittleCMS in vips and LittleCMS in the companion interpolate up to 10 levels apart.
        var chart = Grid.Of(Chart(3, 8, []));
        RasterImage image = Pictures.Draw(256, 40, 4, (x, y, channel) => channel == 3 ? x : x * (0.7 + 0.3 * chart[x, y, channel] / 255))
            .WithMetadata(new ImageMetadata { IccProfile = IccFiles.Tables() });
        RasterImage converted = SrgbConversion.Apply(image);
        AssertAgrees(LittleCms(Pictures.Encode(image, ".png")), converted);
        Assert.Equal(Alpha(image), Alpha(converted));
        Assert.Equal(ImageFault.UnsupportedFeature, FaultOf(Chart(3, 16, IccFiles.Tables())));
    }

    [ToolTheory("vips")]
    [InlineData("reported/chrm-wide.png")]
    [InlineData("reported/dcf-adobergb.jpg")]
    public void TheColoursThatAFileNamesAreConvertedAndNamedNoMore(string name)
    {
        RasterImage image = Pictures.Load(name), converted = SrgbConversion.Apply(image);
        Assert.True(converted.Changed);

        // In another format, colours that were only implied become a profile.
        AssertAgrees(LittleCms(Pictures.Encode(image, ".tif"), ".tif"), converted);
        var request = new WriteRequest();
        RasterImage written = Pictures.Decode(Pictures.Encode(converted, Path.GetExtension(name), request));
        Assert.Empty(request.Dropped);
        Assert.Same(written, SrgbConversion.Apply(written));
    }

    [ToolFact("exiftool")]
    public void TheTagsNameSrgb()
    {
        byte[] source = Tools.Tagged(
            Pictures.Bytes("reported/dcf-adobergb.jpg"),
            "-EXIF:Gamma=2.2", "-EXIF:WhitePoint=0.313 0.329", "-XMP-exif:ColorSpace=65535", "-XMP-photoshop:ICCProfileName=Adobe RGB (1998)");
        byte[] written = Pictures.Encode(SrgbConversion.Apply(Pictures.Decode(source)), ".jpg");
        JsonNode tags = JsonNode.Parse(Tools.Run("exiftool", ["-json", "-n", "-a", "-G", "-"], written))[0];
        Assert.Equal(["1", "1", "R98"], [$"{tags["EXIF:ColorSpace"]}", $"{tags["XMP:ColorSpace"]}", $"{tags["EXIF:InteropIndex"]}"]);
        Assert.All(["ICC_Profile:ProfileDescription", "XMP:ICCProfileName"], name => Assert.Contains("sRGB", $"{tags[name]}", StringComparison.Ordinal));
        Assert.All(["EXIF:Gamma", "EXIF:WhitePoint"], name => Assert.Null(tags[name]));
    }

    [Fact]
    public void WhatIsSrgbAlreadyIsLeftAlone()
    {
        RasterImage plain = Pictures.Load("everyday/progressive.jpg");
        RasterImage tagged = plain.WithMetadata(plain.Metadata with { IccProfile = MatrixProfile.SrgbProfile });
        Assert.All([plain, tagged, Chart(1, 8, IccFiles.Grey(4, SrgbCurve))], image => Assert.Same(image, SrgbConversion.Apply(image)));
    }

    [Fact]
    public void AGreyProfileOnColourPixelsIsDroppedAndNotUsed()
    {
        RasterImage image = Chart(3, 8, Profiles["grey, a gamma"]), converted = SrgbConversion.Apply(image);
        Compare.Same(image, converted);
        Assert.Equal(MatrixProfile.SrgbProfile, converted.Metadata.IccProfile);
    }

    [Fact]
    public void ColoursOfNoKnownKindAreRefused() =>
        Assert.Equal(ImageFault.UnsupportedFeature, FaultOf(PngColourTests.WithCodes(Chart(3, 8, null), primaries: 99, transfer: 99)));

    [Fact]
    public void AProfileThatIsCutShortIsAnError()
    {
        byte[] profile = Profiles["Display P3"];
        Assert.All([0, 19, 131, 150, 260, profile.Length - 24], length => Assert.Equal(ImageFault.DamagedImage, FaultOf(Chart(3, 8, profile[..length]))));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void NoDamageToAProfileIsWorseThanAnError(string kind)
    {
        var random = new PCG(1, 25);
        RasterImage image = Property.Picture(random, 4, 4, kind.StartsWith("grey", StringComparison.Ordinal) ? 1 : 3, 8);
        for (int turn = 0; turn < 200; turn++)
        {
            byte[] profile = [.. Profiles[kind]];
            for (int count = 0; count < 3; count++)
            {
                profile[random.Pick(Gen.Int[128, Math.Min(profile.Length, 400) - 1])] = random.Pick(Gen.OneOf(Gen.Byte, Gen.Const((byte)255)));
            }

            Exception error = Record.Exception(() => SrgbConversion.Apply(image.WithMetadata(new ImageMetadata { IccProfile = profile })));
            Assert.True(error is null or ImageException, $"Turn {turn}: {error}");
        }
    }

    /// <summary>The greys, and then random colours: the same ones at either depth, with alpha or without.</summary>
    private static RasterImage Chart(int channels, int bitDepth, byte[] profile)
    {
        var random = new PCG(1, 3);
        var levels = Grid.From(256, 40, 4, (x, y, _) => y == 0 ? x : random.Pick(Gen.Byte));
        return Grid.From(256, 40, channels, (x, y, channel) => levels[x, y, channel]).ToImage(bitDepth)
            .WithMetadata(new ImageMetadata { IccProfile = profile });
    }

    private static RasterImage LittleCms(byte[] file, string extension = ".png") => Tools.InFolder(folder =>
    {
        (string source, string target) = (Path.Combine(folder, "in" + extension), Path.Combine(folder, "out.png"));
        File.WriteAllBytes(source, file);
        Tools.Run("vips", ["icc_transform", source, target, "srgb", "--embedded"]);
        return Pictures.Decode(File.ReadAllBytes(target));
    });

    private static void AssertAgrees(RasterImage expected, RasterImage actual)
    {
        (Grid theirs, Grid ours) = (Grid.Of(expected), Grid.Of(actual));
        IEnumerable<double> differences =
            from y in Enumerable.Range(0, ours.Height)
            from x in Enumerable.Range(0, ours.Width)
            from pair in theirs.Rgb(x, y).Zip(ours.Rgb(x, y))
            select Math.Abs(pair.First - pair.Second);
        Assert.InRange(differences.Max(), 0, 2);
    }

    private static ushort[] Alpha(RasterImage image) => image.HasAlpha ? [.. image.GetSamples().Chunk(image.Channels).Select(pixel => pixel[^1])] : [];

    private static ImageFault FaultOf(RasterImage image) => Assert.Throws<ImageException>(() => SrgbConversion.Apply(image)).Fault;
}
