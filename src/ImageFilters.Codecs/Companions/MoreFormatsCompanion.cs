using System.Runtime.InteropServices;
using Raster = (int Width, int Height, int Channels, byte[] Samples, byte[]? Profile);

namespace ImageFilters.Codecs;

/// <summary>The calls into the companion with the native codecs.</summary>
internal sealed class MoreFormatsCompanion(Type codec)
{
    public const string ModuleName = "ImageFilters.MoreFormats";

    private static readonly string NativeLibrary =
        $"Magick.Native-Q8-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}.dll";
    private static readonly Companion<MoreFormatsCompanion> Module = new(ModuleName, "MagickCodec", [NativeLibrary], codec => new(codec));

    public Func<string, byte[], long, Raster> Decode { get; } = codec.Bind<Func<string, byte[], long, Raster>>(nameof(Decode));

    public Func<string, Raster, int?, bool, byte[]> Encode { get; } = codec.Bind<Func<string, Raster, int?, bool, byte[]>>(nameof(Encode));

    public Func<Raster, byte[]> CmykToSrgb { get; } = codec.Bind<Func<Raster, byte[]>>(nameof(CmykToSrgb));

    public Func<Raster, byte[]> ToSrgb { get; } = codec.Bind<Func<Raster, byte[]>>(nameof(ToSrgb));

    public static MoreFormatsCompanion Require(string purpose) => Module.Require(purpose);

    public static MoreFormatsCompanion? IfInstalled() => Module.IfInstalled();
}
