using System.Globalization;
using CsCheck;
using ImageFilters.Codecs;
using SixLabors.ImageSharp.Processing;

namespace ImageFilters.Tests;

/// <summary>A file, the options that made it, and the picture that its encoder's own decoder gives.</summary>
internal sealed record OddPhoneFile(byte[] Bytes, string Options, RasterImage Expected)
{
    public bool IsLossless { get; init; }

    public bool IsGrey { get; init; }

    /// <summary>In levels of 255.</summary>
    public int Tolerance { get; init; } = 3;

    /// <summary>Words of each warning that it may cause.</summary>
    public string[] Warnings { get; init; } = [];
}

/// <summary>Valid but unusual AVIF, HEIC and JPEG XL, from avifenc, heif-enc and cjxl.</summary>
internal sealed class OddPhoneFiles(int seed)
{
    private static readonly byte[] Exif = Pictures.Load("everyday/phone.jpg").Metadata.Exif;

    private readonly PCG random = new(7, (ulong)(0x9E3779B97F4A7C15 * (UInt128)(seed + 1) % ulong.MaxValue));
    private readonly List<string> options = [];

    public OddPhoneFile Avif() => Tools.InFolder(folder =>
    {
        (int columns, int rows) = Chance(5) ? (OneOf(1, 2, 3), OneOf(1, 2)) : (1, 1);
        RasterImage source = columns * rows > 1 ? Source(66 * columns, 64 * rows) : Source(Side(), Side());
        bool isLossless = Chance(4), isGrey = source.Channels < 3 || (!isLossless && Chance(8));
        string chroma = isGrey ? "400" : OneOf("444", "444", "422", "420");
        int depth = isLossless ? 8 : OneOf(8, 8, 10, 12), matrix = chroma == "444" ? OneOf(0, 1, 6, 9) : OneOf(1, 2, 5, 6, 9);
        if (isLossless)
        {
            (chroma, matrix) = isGrey ? (chroma, 6) : ("444", 0);
        }

        Add($"-s 10 -y {chroma} -d {depth} --cicp {OneOf(1, 2, 9, 12)}/{OneOf(1, 13, 13, 4)}/{matrix}");
        Add(isLossless ? "--min 0 --max 0" : $"--min 4 --max 12 --maxalpha {OneOf(0, 10)} -r {(matrix == 0 ? "f" : OneOf("f", "l"))}");
        Add(columns * rows > 1, $"--grid {columns}x{rows}");
        Add(source.HasAlpha && Chance(2), "--premultiply");
        Add(Chance(4), OneOf("--tilecolslog2 1", "--tilerowslog2 1", "-a tune-content=screen", "-a sb-size=128"));
        Action<IImageProcessingContext> transform = Transform(source.Width, source.Height);
        (string, byte[])[] blocks = [("icc", source.Metadata.IccProfile), ("exif", source.Metadata.Exif), ("xmp", source.Metadata.Xmp)];
        foreach ((string name, byte[] block) in blocks)
        {
            File.WriteAllBytes(Path.Combine(folder, name), block ?? []);
            Add(block is not null, $"--{name} {Path.Combine(folder, name)}");
        }

        byte[] file = Make("avifenc", source.WithMetadata(ImageMetadata.None), ".avif");
        return new OddPhoneFile(file, Describe(source), OtherDecoders.Avifdec(file, transform))
        {
            IsLossless = isLossless || matrix == 0,
            IsGrey = isGrey,
            Warnings = depth > 8 ? [$"{depth} bits"] : [],
        };
    });

    public OddPhoneFile Heic()
    {
        RasterImage source = Source(OneOf(64, 71, 96, 130, 33), OneOf(64, 67, 80, 18));
        bool isAvif = Chance(4), isGrey = source.Channels < 3;

        // heif-convert cannot put a grey profile into its RGB file, and scales 4:4:4 wrongly by a scaling list.
        source = isGrey ? source.WithMetadata(source.Metadata with { IccProfile = null }) : source;
        int depth = source.BitDepth == 8 ? 8 : OneOf(10, 12);
        string chroma = isAvif ? OneOf("444", "420") : OneOf("444", "422", "420");
        Add(isAvif ? "-A -p speed=9" : "-p preset=ultrafast");
        Add($"-q 85 -b {Math.Max(10, depth)} -p chroma={chroma}");
        Add($"--matrix_coefficients={OneOf(1, 6, 6, 9)} --full_range_flag={(depth > 8 || isGrey ? 1 : OneOf(0, 1))}");
        Add(!isAvif && Chance(3), "-p x265:colorprim=smpte432");
        Add(Chance(4), "-t 16");
        Add(Chance(3), "--enable-two-colr-boxes");
        Add(!isAvif && chroma == "420" && Chance(2), OneOf("-p x265:scaling-list=default", "-p x265:temporal-layers=1", "-p x265:sar=1"));
        byte[] file = Make("heif-enc", source, isAvif ? ".avif" : ".heic");
        return new OddPhoneFile(file, Describe(source), OtherDecoders.HeifConvert(file))
        {
            IsGrey = isGrey,

            // heif-convert repeats each sample of a small colour plane, where libavif and we interpolate.
            Tolerance = chroma == "444" ? 3 : 9,
            Warnings = depth > 8 ? [$"{depth} bits"] : [],
        };
    }

    public OddPhoneFile Jxl()
    {
        RasterImage source = Chance(6) ? Source(OneOf(300, 530), OneOf(40, 270)) : Source(Side(), Side());

        // cjxl would give 16-bit colours an alpha of 8, which djxl cannot write.
        source = source.HasAlpha ? SampleConverter.Convert(source, source.Layout with { BitDepth = 8 }, [], default) : source;
        ExifBlock exif = ExifBlock.Parse(source.Metadata.Exif);
        exif?.Main[TiffField.Orientation] = Tag.OfShorts(random.Pick(Gen.Int[1, 8]));
        bool isJpeg = !source.HasAlpha && source.BitDepth == 8 && Chance(3), isLossless = !isJpeg && Chance(2), keepsJpeg = isJpeg && Chance(2);
        Add($"-e {OneOf(2, 3, 5, 7)} --num_threads=0");
        string tool = OneOf("", "", "-m 1", "-p", "--progressive_dc=1", "--photon_noise=ISO100", "--epf=3");
        Add(!keepsJpeg, isLossless ? "-d 0" : $"-d 0.7 --lossless_jpeg=0 {tool}");
        Add(Chance(3), "--group_order=1");
        Add(Chance(3), "--container=1");
        Add(isLossless && Chance(3), $"-g {OneOf(0, 2, 3)}");
        Add(source.HasAlpha && Chance(3), "--premultiply=1");
        ImageMetadata metadata = source.Metadata with { Exif = exif?.ToBytes(), Xmp = isJpeg ? RichFiles.Packet("") : source.Metadata.Xmp };
        ImageFormat format = isJpeg ? ImageFormat.Jpeg : ImageFormat.Png;
        byte[] input = format.Encode(source.WithMetadata(metadata), 95, new WriteRequest()).ToArray();
        byte[] file = Tools.Convert("cjxl", string.Join(' ', options), input, format.Extensions[0], ".jxl");
        RasterImage expected = source.Metadata.IccProfile is { } profile && !isLossless && !keepsJpeg
            ? OtherDecoders.DjxlInProfile(file, profile)
            : OtherDecoders.Djxl(file);
        return new OddPhoneFile(file, Describe(source) + format.Name, expected)
        {
            IsLossless = isLossless,
            IsGrey = source.Channels < 3,

            // On the way back to a profile, both readings are rounded twice.
            Tolerance = source.Metadata.IccProfile is null || isLossless ? 3 : 4,
            Warnings = source.BitDepth > 8 ? ["16 bits"] : [],
        };
    }

    private bool Chance(int oneIn) => random.Next((uint)oneIn) == 0;

    private T OneOf<T>(params T[] choices) => choices[random.Next((uint)choices.Length)];

    private int Side() => Chance(8) ? OneOf(1, 2, 7) : random.Pick(Gen.Int[24, 140]);

    private void Add(string option) => options.Add(option);

    private void Add(bool isWanted, string option) => options.AddRange(isWanted ? [option] : []);

    private string Describe(RasterImage source) =>
        $"{source.Width}x{source.Height}x{source.Channels}, {source.BitDepth} bits, "
        + $"profile {source.Metadata.IccProfile?.Length}: {string.Join(' ', options)} ";

    private byte[] Make(string encoder, RasterImage source, string extension)
    {
        byte[] png = ImageFormat.Png.Encode(source, null, new WriteRequest()).ToArray();
        return Tools.Convert(encoder, string.Join(' ', options), png, ".png", extension);
    }

    /// <summary>Adds avifenc's options, and gives the same steps for ImageSharp, since avifdec leaves them out.</summary>
    private Action<IImageProcessingContext> Transform(int width, int height)
    {
        bool crops = Math.Min(width, height) >= 24 && Chance(3);
        var crop = crops
            ? new SixLabors.ImageSharp.Rectangle(OneOf(0, 2, 6), OneOf(0, 4), 2 * (width / 2) - OneOf(6, 12), 2 * (height / 2) - OneOf(4, 10))
            : new SixLabors.ImageSharp.Rectangle(0, 0, width, height);
        (int quarters, FlipMode flip) = (OneOf(0, 0, 1, 2, 3), OneOf(FlipMode.None, FlipMode.None, FlipMode.Vertical, FlipMode.Horizontal));
        Add(crops, string.Create(CultureInfo.InvariantCulture, $"--crop {crop.X},{crop.Y},{crop.Width},{crop.Height}"));
        Add(quarters > 0, $"--irot {quarters}");
        Add(flip != FlipMode.None, $"--imir {(flip == FlipMode.Vertical ? 0 : 1)}");
        return picture => picture.Crop(crop).RotateFlip((RotateMode)((4 - quarters) % 4 * 90), flip);
    }

    /// <summary>Slow waves, which no turn or mirroring leaves as they are, with any of a profile, EXIF, and short or long XMP.</summary>
    private RasterImage Source(int width, int height)
    {
        int channels = OneOf(1, 2, 3, 3, 4, 4);
        double phase = random.Between(0, 6);
        RasterImage image = Grid.From(width, height, channels, (x, y, channel) =>
            135 + 100 * Math.Sin(phase + 1.1 * channel + x / (17.0 + 5 * channel) + y / (31.0 - 4 * channel))).ToImage(OneOf(8, 8, 16));
        double[] curve = OneOf(NamedColours.SrgbCurve, [1.8], [1.6, 0.9, 0.1, 0.9, 0.05]);
        string keywords = string.Concat(Enumerable.Range(0, OneOf(2, 2, 6000)).Select(number => $"<rdf:li>word {number}</rdf:li>"));
        ExifBlock exif = ExifBlock.Parse(Exif);
        exif.Main.Remove(TiffField.Orientation);
        return image.WithMetadata(new ImageMetadata
        {
            IccProfile = Chance(2) ? ProfileBuilder.Build(new NamedColours(NamedColours.ChromaticitiesOf(OneOf(1, 12)), curve), channels < 3) : null,
            Exif = Chance(2) ? exif.ToBytes() : null,
            Xmp = Chance(2) ? RichFiles.Packet($"<dc:subject><rdf:Bag>{keywords}</rdf:Bag></dc:subject>") : null,
        });
    }
}
