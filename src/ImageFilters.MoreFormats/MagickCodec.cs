using ImageMagick;
using ImageMagick.Formats;
using Raster = (int Width, int Height, int Channels, byte[] Samples, byte[]? Profile);

namespace ImageFilters.MoreFormats;

/// <summary>
/// What ImageFilters calls, by reflection and with .NET's own types alone, so that the two modules need not be of one version. Keep the
/// signatures. Samples have 8 bits. A coder is "Heic", "Avif" or "Jxl". Damage is an <see cref="InvalidDataException"/>, and a temporary
/// folder that cannot be used an <see cref="IOException"/>.
/// </summary>
public static class MagickCodec
{
    /// <summary>A grid has up to 256 by 256 tiles, and its alpha as many. libheif's own limit is 1,000 items.</summary>
    private const uint MostItems = 1 << 18;

    /// <summary>The main picture. A HEIC or AVIF comes upright, and a JPEG XL as it is stored.</summary>
    public static Raster Decode(string coder, byte[] file, long mostPixels) => Translating(() =>
    {
        using ScratchFile? copy = NeedsFile(coder) ? new ScratchFile(file) : null;
        using var image = new MagickImage();
        Load(image.Ping, image.Ping);
        if ((long)image.Width * image.Height > mostPixels)
        {
            throw new InvalidDataException("its headers give two different sizes");
        }

        Load(image.Read, image.Read);
        if (image.ColorSpace == ColorSpace.CMYK)
        {
            throw new NotSupportedException("CMYK");
        }

        bool isGrey = image.ColorSpace is ColorSpace.Gray or ColorSpace.LinearGray;
        string channels = (isGrey ? "R" : "RGB") + (image.HasAlpha ? "A" : "");
        return ((int)image.Width, (int)image.Height, channels.Length, SamplesOf(image, channels), image.GetColorProfile()?.ToByteArray());

        void Load(Action<byte[], MagickReadSettings> fromBytes, Action<string, MagickReadSettings> fromFile)
        {
            if (copy is null)
            {
                fromBytes(file, SettingsFor(coder));
            }
            else
            {
                fromFile(copy.FullName, SettingsFor(coder));
            }
        }
    });

    /// <summary>Without a quality it loses nothing. ImageFilters adds EXIF and XMP itself, since ImageMagick alters them.</summary>
    public static byte[] Encode(string coder, Raster picture, int? quality, bool quarterChroma) => Translating(() =>
    {
        using MagickImage image = From(picture, ((string[])["R", "RA", "RGB", "RGBA"])[picture.Channels - 1]);
        image.Orientation = Orientation.TopLeft;

        // To ImageMagick, 100 means lossless.
        image.Quality = (uint)(quality ?? 100);
        image.Settings.SetDefine("heic:chroma", quarterChroma && image.Quality < 100 ? "420" : "444");

        // Matrix 0 stores RGB as it is. Grey has one plane, and may not name that matrix.
        image.Settings.SetDefine("heic:cicp", image.Quality < 100 || picture.Channels == 1 ? "1/13/6/1" : "1/13/0/1");
        return NeedsFile(coder) ? WriteThroughFile(image, FormatOf(coder)) : image.ToByteArray(FormatOf(coder));
    });

    /// <summary>Inks, of which 0 is none, through their profile to sRGB.</summary>
    public static byte[] CmykToSrgb(Raster inks) => Translating(() =>
    {
        using MagickImage image = From(inks, "CMYK");
        bool isConverted = image.TransformColorSpace(ColorProfiles.SRGB) && image.ColorSpace == ColorSpace.sRGB;
        return isConverted ? SamplesOf(image, "RGB") : throw new InvalidDataException("its colour profile cannot be used");
    });

    /// <summary>RGB or grey without alpha, through its profile to sRGB, which always has three channels.</summary>
    public static byte[] ToSrgb(Raster picture) => Translating(() =>
    {
        using MagickImage image = From(picture, picture.Channels == 1 ? "R" : "RGB");
        image.RenderingIntent = RenderingIntent.Relative;
        bool isConverted = image.TransformColorSpace(ColorProfiles.SRGB);
        return isConverted ? SamplesOf(image, "RGB") : throw new InvalidDataException("its colour profile cannot be used");
    });

    private static bool NeedsFile(string coder) => FormatOf(coder) is MagickFormat.Heic or MagickFormat.Avif;

    private static byte[] WriteThroughFile(MagickImage image, MagickFormat format)
    {
        using var file = new ScratchFile([]);
        image.Settings.SetDefine("filename:literal", "true");
        try
        {
            image.Write(file.FullName, format);
            return File.ReadAllBytes(file.FullName);
        }
        finally
        {
            // ImageMagick may cut a file short in silence, or blame the encoder. Either way the folder is still full.
            file.CheckRoom(1 << 16);
        }
    }

    private static MagickImage From(Raster picture, string channels)
    {
        var image = new MagickImage();
        string mapping = channels.Length < 3 ? channels.Replace('R', 'I') : channels;
        image.ReadPixels(picture.Samples, new PixelReadSettings((uint)picture.Width, (uint)picture.Height, StorageType.Char, mapping));
        image.Depth = 8;
        if (picture.Profile is { } profile)
        {
            image.SetProfile(new ColorProfile(profile));
        }

        return image;
    }

    private static byte[] SamplesOf(MagickImage image, string channels)
    {
        using IUnsafePixelCollection<byte> pixels = image.GetPixelsUnsafe();
        return pixels.ToByteArray(channels) ?? throw new InvalidDataException("it has no pixels");
    }

    private static MagickFormat FormatOf(string coder) => Enum.Parse<MagickFormat>(coder);

    private static MagickReadSettings SettingsFor(string coder)
    {
        var defines = new HeicReadDefines { PrimaryImage = true, MaxItems = MostItems, MaxChildrenPerBox = MostItems };

        // As libavif and browsers do. By default libheif repeats each sample of colour, which shows as steps.
        defines.ChromaUpsampling = FormatOf(coder) == MagickFormat.Avif ? HeicChromaUpsampling.Bilinear : null;
        var settings = new MagickReadSettings(defines) { Format = FormatOf(coder), FrameIndex = 0, FrameCount = 1 };
        settings.SetDefine("filename:literal", "true");
        return settings;
    }

    private static T Translating<T>(Func<T> work)
    {
        Lockdown.Ensure();
        try
        {
            return work();
        }
        catch (MagickException error)
        {
            // ImageMagick ends a message with the line of its source.
            string cause = error.Message.Split([" @ ", " `", " '"], StringSplitOptions.None)[0].ReplaceLineEndings(" ").Trim();
            throw error switch
            {
                MagickResourceLimitErrorException or MagickCacheErrorException => new InsufficientMemoryException(cause),
                _ when cause.StartsWith("Unsupported", StringComparison.Ordinal) => new NotSupportedException(cause),
                _ => new InvalidDataException(cause),
            };
        }
    }
}
