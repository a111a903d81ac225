using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

/// <summary>The kinds of AVIF, HEIC and JPEG XL that the native codecs get wrong when they are left to themselves.</summary>
public class PhoneFaultTests
{
    private static readonly RasterImage Photo = Pictures.Load("everyday/plain.png");
    private static readonly byte[] Heic = Pictures.Bytes("phones/plain.heic");

    [ToolTheory("exiftool")]
    [InlineData(".avif")]
    [InlineData(".jxl")]
    public void LongXmpIsWrittenWhole(string extension)
    {
        byte[] source = Reported("long-xmp.png"), written = Pictures.Encode(Pictures.Decode(source), extension);
        JsonNode[] tags = Tools.ExifTool(source, written, Pictures.Encode(Pictures.Decode(written), ".png"));
        string ancestors = tags[0]["DocumentAncestors"].ToJsonString();
        Assert.All(tags[1..], each => Assert.Equal((5, ancestors), ((int)each["Rating"], each["DocumentAncestors"].ToJsonString())));
    }

    [ToolFact("exiftool")]
    public void XmpInSeveralItemsIsJoined()
    {
        byte[] cut = Pictures.Bytes("release-1.1.0/marked-long-xmp.avif");
        Assert.Equal(2, ItemsOf(cut).All.Count(item => item.ContentType == HeifItem.XmpType));
        Assert.Equal(2200, TagsAsPng(cut)["Subject"].AsArray().Count);

        byte[][] packets = [RichFiles.Packet("<dc:source>one</dc:source>"), RichFiles.Packet("<dc:format>two</dc:format>")];
        JsonNode merged = TagsAsPng(HeifFiles.WithXmp(Heic, "", packets));
        Assert.Equal(("one", "two"), ((string)merged["Source"], (string)merged["Format"]));
    }

    [ToolFact("exiftool")]
    public void CompressedXmpIsInflated()
    {
        Assert.Equal("grandma", TagsAsPng(Reported("deflated-xmp.heic"))["Subject"][0].ToString());
        (string Name, Func<Stream, Stream> Open)[] encodings =
        [
            ("deflate", sink => new DeflateStream(sink, CompressionLevel.Optimal)),
            ("compress_zlib", sink => new ZLibStream(sink, CompressionLevel.Optimal)),
            ("gzip", sink => new GZipStream(sink, CompressionLevel.Optimal)),
            ("br", sink => new BrotliStream(sink, CompressionLevel.Optimal)),
        ];
        Assert.All(encodings, encoding =>
        {
            using var packed = new MemoryStream();
            using (Stream sink = encoding.Open(packed))
            {
                sink.Write(RichFiles.Packet(""));
            }

            Assert.Equal(RichFiles.Packet(""), Pictures.Decode(HeifFiles.WithXmp(Heic, encoding.Name, packed.ToArray())).Metadata.Xmp);
        });
    }

    [Theory]
    [InlineData("compress")]
    [InlineData("gzip")]
    public void XmpThatCannotBeInflatedIsALoss(string encoding)
    {
        RasterImage image = Pictures.Decode(HeifFiles.WithXmp(Heic, encoding, [1, 2, 3, 4]));
        Assert.Null(image.Metadata.Xmp);
        Assert.Contains("XMP", Assert.Single(LostInPlace(image)), StringComparison.Ordinal);
    }

    [ToolTheory("exiftool")]
    [InlineData(".avif")]
    [InlineData(".jxl")]
    public void AResolutionInXmpIsKept(string extension)
    {
        byte[] jpeg = Tools.Tagged(Pictures.Encode(Photo, ".jpg"), "-all=", "-XMP-tiff:XResolution=300", "-XMP-tiff:YResolution=240");
        JsonNode tags = Tools.ExifTool(Pictures.Encode(Pictures.Decode(jpeg), extension))[0];
        Assert.Equal((300, 240), ((int)tags["XResolution"], (int)tags["YResolution"]));
    }

    [ToolFact("avifdec")]
    public void PremultipliedColoursAreDivided()
    {
        byte[] file = Reported("premultiplied.avif");
        int[] ours = Pictures.Decode(file).GetPixel(32, 32), theirs = OtherDecoders.Avifdec(file).GetPixel(32, 32);
        Assert.Equal(theirs.Select(sample => sample / 257), ours, (a, b) => Math.Abs(a - b) <= 1);
        Assert.Equal([200, 200, 200, 128], ours, (a, b) => Math.Abs(a - b) <= 1);
    }

    /// <summary>Older libavif gives the turn to the colours alone, newer to both, and a file may have its alpha turned already.</summary>
    [ToolFact("avifdec", "avifenc")]
    public void AlphaTurnsWithTheColours()
    {
        byte[] file = Reported("turned-alpha.avif");
        RasterImage image = Pictures.Decode(file), expected = OtherDecoders.Avifdec(file, OtherDecoders.QuarterAnticlockwise);
        Assert.Equal((0, 255), (image.GetPixel(50, 20)[3], image.GetPixel(50, 180)[3]));
        Assert.Equal(AlphaOf(expected), AlphaOf(image));

        HeifItems both = ItemsOf(file), upright = ItemsOf(Tools.Convert("avifenc", "-s 10", Pictures.Encode(image, ".png"), ".png", ".avif"));
        HeifItem alpha = both.All.Single(item => item.IsAlpha), turnedAlpha = upright.All.Single(item => item.IsAlpha);
        alpha.Properties.Add(both.Primary.Properties.Single(property => property.Type == "irot"));
        turnedAlpha.References.Add(("auxl", both.Primary));
        Assert.All([alpha, turnedAlpha], item => Assert.Equal(AlphaOf(expected), AlphaOf(Pictures.Decode(Rebuilt(file, both.Primary, item)))));

        static IEnumerable<ushort> AlphaOf(RasterImage picture) => OtherDecoders.AsRgba64(picture).Where((_, at) => at % 4 == 3);
    }

    [ToolFact("heif-convert")]
    public void ACropAfterATurnIsOfTheTurnedPicture() => Assert.All([0, 1, 2, 3], quarters =>
    {
        byte[] crop = HeifFiles.Box("clap", [.. ((int[])[60, 1, 40, 1, -10, 1, 24, 1]).SelectMany(number => IsoBox.Field(number, 4))]);
        byte[] file = HeifFiles.Grid(Heic, 96, 64, [.. HeifFiles.Turn(quarters), .. crop]);
        Assert.InRange(Compare.Psnr(OtherDecoders.HeifConvert(file), Pictures.Decode(file)), 36, double.PositiveInfinity);
    });

    [ToolFact("avifdec", "exiftool")]
    public void ALosslessAvifWithAProfileStaysLossless()
    {
        byte[] file = Reported("lossless-profile.avif"), written = Pictures.Encode(Pictures.Decode(file), ".avif");
        Compare.Same(OtherDecoders.Avifdec(file), OtherDecoders.Avifdec(written));
        Assert.Single(Tools.ExifTool(file, written).Select(tags => tags["ProfileDescription"].ToString()).Distinct());
    }

    [ToolFact("exiftool", "heif-enc")]
    public void PrimariesInTheStreamAloneAreKept()
    {
        byte[] heic = Tools.Convert("heif-enc", "-p x265:colorprim=smpte432", Pictures.Encode(Photo, ".png"), ".png", ".heic");
        HeifItem main = ItemsOf(heic).Primary;
        main.Properties.RemoveAll(property => property.Type == "colr");

        // Red, as Apple's own Display P3 profile has it.
        Assert.All([Reported("p3-in-stream.avif"), Rebuilt(heic, main)], file =>
            Assert.StartsWith("0.515", (string)TagsAsPng(file)["RedMatrixColumn"], StringComparison.Ordinal));
    }

    /// <summary>The signals of 20.3, 203 and 1000 cd/m2 are those of BT.2408's tables. ImageMagick gives sRGB's level for a tenth of white.</summary>
    [ToolTheory("avifenc", "heif-enc", "cjxl", "convert")]
    [InlineData("avifenc", "-s 10 -d 10 --min 0 --max 0 --cicp 9/16/9", 0.3585, 0.5807, 0.7518)]
    [InlineData("avifenc", "-s 10 -d 10 --min 0 --max 0 --cicp 9/18/9", 0.3415, 0.75, 1)]
    [InlineData("heif-enc", "-q 95 -p x265:colorprim=bt2020 -p x265:transfer=smpte2084", 0.3585, 0.5807, 0.7518)]
    [InlineData("cjxl", "-d 0 -x color_space=RGB_D65_202_Rel_PeQ", 0.3585, 0.5807, 0.7518)]
    [InlineData("cjxl", "-d 0 -x color_space=RGB_D65_202_Rel_HLG", 0.3415, 0.75, 1)]
    public void HdrIsToneMapped(string encoder, string options, double tenth, double white, double peak)
    {
        double[] signals = [0, tenth, white, (white + peak) / 2, peak];
        byte[] png = Pictures.Encode(Grid.From(160, 64, 3, (x, _, _) => 255 * signals[x / 32]).ToImage(16), ".png");
        byte[] file = encoder == "cjxl"
            ? Tools.Convert(encoder, options, Tools.Run("convert", ["-", "ppm:-"], png), ".ppm", ".jxl")
            : Tools.Convert(encoder, options, png, ".png", encoder == "avifenc" ? ".avif" : ".heic");
        RasterImage image = Pictures.Decode(file);
        int[] levels = [.. Enumerable.Range(0, 5).Select(patch => image.GetPixel(32 * patch + 16, 32)[1])];
        int expected = Tools.Run("convert", ["xc:gray(10%)", "-set", "colorspace", "RGB", "-colorspace", "sRGB", "-depth", "8", "rgb:-"])[1];
        Assert.Equal((0, 255), (levels[0], levels[4]));
        Assert.InRange(levels[1], expected - 2, expected + 2);
        Assert.InRange(levels[2], 228, 240);
        Assert.InRange(levels[3], levels[2] + 8, 253);
        Assert.Contains(LostInPlace(image), loss => loss.Contains("tone-mapped", StringComparison.Ordinal));
        Assert.Null(Pictures.Decode(Pictures.Encode(image, ".png")).Metadata.IccProfile);
    }

    /// <summary>libjxl converts PQ to linear sRGB, in which 1 stands for 10,000 cd/m2.</summary>
    [ToolFact("avifdec", "convert", "cjxl", "djxl")]
    public void PqComesInTheRightPrimaries()
    {
        byte[] file = Reported("pq.avif");
        byte[] signal = Tools.Run("convert", ["-", "-depth", "16", "ppm:-"], Tools.Convert("avifdec", "", file, ".avif", ".png"));
        byte[] coded = Tools.Convert("cjxl", "-d 0.1 -e 3 --intensity_target=10000 -x color_space=RGB_D65_202_Rel_PeQ", signal, ".ppm", ".jxl");
        byte[] linear = Tools.Convert("djxl", "--color_space=RGB_D65_SRG_Rel_Lin", coded, ".jxl", ".ppm");
        string[] toSrgb = ["-", "-evaluate", "multiply", "49.261", "-set", "colorspace", "RGB", "-colorspace", "sRGB", "PNG24:-"];
        DecodedFile read = Pictures.Read(file);
        RasterImage expected = OtherDecoders.ImageSharp(Tools.Run("convert", toSrgb, linear));
        IEnumerable<double> errors =
            from pair in expected.GetSamples().Chunk(4).Zip(read.Pages[0].GetSamples().Chunk(3))
            where pair.First[..3].Max() < 200 * 257
            from channel in Enumerable.Range(0, 3)
            select Math.Abs(pair.First[channel] / 257.0 - pair.Second[channel]);
        Assert.InRange(errors.Average(), 0, 2);
        Assert.Contains("tone-mapped", Assert.Single(read.Warnings), StringComparison.Ordinal);
    }

    [ToolFact("djxl", "exiftool")]
    public void AGreyJpegXlKeepsItsProfile()
    {
        byte[] file = Reported("grey-profile.jxl");
        DecodedFile read = Pictures.Read(file);
        byte[] theirs = Tools.Convert("djxl", "", file, ".jxl", ".png");
        JsonNode[] tags = Tools.ExifTool(theirs, Pictures.Encode(read.Pages[0], ".png"));
        Assert.Equal((1, 0), (read.Pages[0].Channels, read.Warnings.Count));
        Assert.InRange(Compare.Psnr(OtherDecoders.ImageSharp(theirs), read.Pages[0]), 45, double.PositiveInfinity);
        string name = tags[0]["ProfileDescription"].ToString();
        Assert.Equal((name, name), ((string)tags[1]["ProfileDescription"], Pictures.InfoOf(file).ColorProfile));
    }

    [ToolTheory("cjxl")]
    [InlineData(1)]
    [InlineData(3)]
    public void ALossyJpegXlKeepsItsProfileAndItsShadows(int channels)
    {
        byte[] profile = new NamedColours(NamedColours.AdobeRgb.Chromaticities, [2.6, 0.9, 0.1, 0.06, 0.05]).ToProfile(grey: channels == 1);
        RasterImage dark = Pictures.Draw(128, 32, channels, (x, _, channel) => x / 2 + 3 * channel)
            .WithMetadata(new ImageMetadata { IccProfile = profile });
        byte[] file = Tools.Convert("cjxl", "-d 0.3", Pictures.Encode(dark, ".png"), ".png", ".jxl");
        DecodedFile read = Pictures.Read(file);
        Assert.Equal((channels, 0), (read.Pages[0].Channels, read.Warnings.Count));
        Assert.Equal(profile, read.Pages[0].Metadata.IccProfile);
        Assert.InRange(Compare.Psnr(dark, read.Pages[0]), 44, double.PositiveInfinity);
    }

    /// <summary>Profiles with curves and tables take each way of packing that libjxl has.</summary>
    [Fact]
    public void AnyProfileComesOutOfAJpegXl()
    {
        var random = new Random(1);
        byte[] srgb = Pictures.Load("everyday/profile.jpg").Metadata.IccProfile, noise = new byte[3000];
        random.NextBytes(noise);
        byte[] padded = [.. IsoBox.Field(srgb.Length + 2 * noise.Length, 4), .. srgb[4..], .. noise, .. noise];
        IEnumerable<byte[]> installed = Directory.Exists("/usr/share/color/icc")
            ? Directory.GetFiles("/usr/share/color/icc", "*.icc", SearchOption.AllDirectories).Order().Select(File.ReadAllBytes)
            : [];
        installed = installed.Where(profile => IccProfile.ColourSpace(profile) == IccProfile.Rgb && profile.Length < 70_000);
        Assert.All([srgb, padded, .. installed], profile =>
        {
            byte[] file = Pictures.Encode(Photo.Crop(0, 0, 8, 8).WithMetadata(new ImageMetadata { IccProfile = profile }), ".jxl");
            Assert.Equal(profile, ImageFormat.Jxl.ReadHeader(new FileBytes(file)).ReadMetadata().IccProfile);
        });
    }

    [ToolFact("jxlinfo")]
    public void TheDecoderGetsOneFrameOfAnAnimation()
    {
        byte[] file = Reported("many-frames.jxl"), first = new JxlCodestream(file, new JxlHeader(file)).ForDecoder();
        Assert.Equal((150, 1), (CountFrames(file), CountFrames(first)));
        RasterImage image = Pictures.Decode(file);
        Assert.Equal((1920, 1080), (image.Width, image.Height));
        Assert.Contains("animation", Assert.Single(LostInPlace(image)), StringComparison.Ordinal);

        static int CountFrames(byte[] stream) => Tools.InFolder(folder =>
        {
            File.WriteAllBytes(Path.Combine(folder, "a.jxl"), stream);
            return Encoding.UTF8.GetString(Tools.Run("jxlinfo", [Path.Combine(folder, "a.jxl")])).Split("\nframe:").Length - 1;
        });
    }

    [ToolTheory("cjxl", "djxl")]
    [InlineData("-d 0 --group_order=1 -g 0", 3, true)]
    [InlineData("-d 1 --group_order=1 --center_x=290 --center_y=9", 4, false)]
    [InlineData("-d 1 --progressive_dc=1 -p --container=1", 3, false)]
    public void AnyAnimationGivesItsFirstFrame(string options, int channels, bool hasProfile)
    {
        RasterImage Frame(int number) => Pictures.Draw(300, 24, channels, (x, y, channel) => channel == 3 ? 255 : 60 * number + x / 4 + y * channel);
        var encoder = new Sdcb.SimdCodecs.Png.PngAnimationEncoder(300, 24);
        Array.ForEach([0, 1, 2], number => encoder.AddFrame(Frame(number).Samples, Frame(number).Layout.ToPixelFormat(), TimeSpan.FromSeconds(1)));
        using var profile = new MemoryStream();
        PngMetadata.Write(profile, new ImageMetadata { IccProfile = hasProfile ? NamedColours.AdobeRgb.ToProfile(grey: false) : null });
        byte[] png = encoder.Encode(), file = Tools.Convert("cjxl", $"-e 3 {options}", [.. png[..33], .. profile.ToArray(), .. png[33..]], ".png", ".jxl");
        DecodedFile read = Pictures.Read(file);
        Assert.InRange(Compare.Psnr(Frame(0), read.Pages[0]), 38, double.PositiveInfinity);
        Assert.Contains("animation", Assert.Single(read.Warnings), StringComparison.Ordinal);
        Assert.Equal(hasProfile, read.Pages[0].Metadata.IccProfile is not null);
    }

    [ToolFact("heif-convert")]
    public void AHeicOfOverAThousandTilesIsRead()
    {
        RasterImage image = Pictures.Decode(Tiled(Heic, 33, 32));
        Assert.InRange(Compare.Psnr(OtherDecoders.HeifConvert(Heic), image.Crop(32 * 96, 31 * 64, 96, 64)), 36, double.PositiveInfinity);
    }

    [ToolFact("avifenc", "avifdec")]
    public void EachTileMayHaveItsOwnAlpha()
    {
        RasterImage source = Pictures.Draw(96, 64, 4, (x, y, channel) => 40 + x + y * channel / 2);
        byte[] tile = Tools.Convert("avifenc", "-s 10 --lossless", Pictures.Encode(source, ".png"), ".png", ".avif");
        RasterImage last = Pictures.Decode(Tiled(tile, 2, 2)).Crop(96, 64, 96, 64);
        Assert.Equal(OtherDecoders.AsRgba64(OtherDecoders.Avifdec(tile)), OtherDecoders.AsRgba64(last));
    }

    /// <summary>No pixel is decoded, so this tries our own readers of their headers, thousands of times.</summary>
    [Theory]
    [InlineData("grey-profile.jxl")]
    [InlineData("many-frames.jxl")]
    [InlineData("turned-alpha.avif")]
    [InlineData("deflated-xmp.heic")]
    public void ADamagedHeaderEndsInOneError(string name)
    {
        var random = new Random(1);
        byte[] whole = Reported(name);
        List<Exception> errors = [];
        for (int round = 0; round < 1000; round++)
        {
            byte[] file = [.. whole];
            file[random.Next(12, 500)] ^= (byte)(1 << random.Next(8));
            errors.Add(Record.Exception(() => ImageReader.OpenPages(new MemoryStream(file), new ImageOrigin(name), null, default)));
        }

        Assert.Equal([typeof(ImageException)], errors.OfType<Exception>().Select(error => error.GetType()).Distinct());
    }

    /// <summary>A grid of copies of a picture of 96 by 64, each with a copy of its alpha.</summary>
    private static byte[] Tiled(byte[] file, int columns, int rows)
    {
        HeifItems source = ItemsOf(file);
        (byte[] width, byte[] height) = (IsoBox.Field(96 * columns, 2), IsoBox.Field(64 * rows, 2));
        var grid = new HeifItem("grid");
        grid.Extents.Add(IsoBox.Of("grid", (byte[])[0, 0, (byte)(rows - 1), (byte)(columns - 1), .. width, .. height]));
        grid.Properties.Add(new HeifProperty(IsoBox.Of("ispe", (byte[])[0, 0, 0, 0, 0, 0, .. width, 0, 0, .. height])));
        List<HeifItem> items = [grid];
        for (int count = 0; count < columns * rows; count++)
        {
            HeifItem tile = Copy(source.Primary.Chain()[^1]);
            grid.References.Add(("dimg", tile));
            source.All.Where(item => item.IsAlpha).ToList().ForEach(alpha => Copy(alpha).References.Add(("auxl", tile)));
        }

        return Rebuilt(file, [.. items]);

        HeifItem Copy(HeifItem item)
        {
            items.Add(new HeifItem(item.Type));
            items[^1].Extents.AddRange(item.Extents);
            items[^1].Properties.AddRange(item.Properties);
            return items[^1];
        }
    }

    private static byte[] Reported(string name) => Pictures.Bytes($"reported/phones/{name}");

    private static HeifItems ItemsOf(byte[] file) => HeifItems.Of(IsoBox.ReadAll(new FileBytes(file)));

    private static byte[] Rebuilt(byte[] file, params HeifItem[] items) =>
        HeifWriter.Write(IsoBox.ReadAll(new FileBytes(file))[0].Content.Span, items, item => item.Properties);

    private static JsonNode TagsAsPng(byte[] file) => Tools.ExifTool(Pictures.Encode(Pictures.Decode(file), ".png"))[0];

    /// <summary>What would make Export-Image keep the original.</summary>
    private static List<string> LostInPlace(RasterImage image)
    {
        var request = new WriteRequest { MarksResult = true };
        ImageWriter.Fit(image, ImageFormat.Avif, request);
        return request.LostContent;
    }
}
