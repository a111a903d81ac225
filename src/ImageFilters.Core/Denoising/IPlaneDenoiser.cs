namespace ImageFilters;

/// <summary>Denoises a tile's opponent planes at one scale.</summary>
internal interface IPlaneDenoiser
{
    /// <summary>How far beyond its result it reads.</summary>
    int Reach { get; }

    /// <summary>Gives new planes, good up to <paramref name="around"/> pixels beyond the tile.</summary>
    Planes Denoise<V>(in Tile tile, Planes noisy, int around)
        where V : unmanaged, ILanes<V>;
}
