namespace ImageFilters;

/// <summary>What the enlarging network is told of a picture. tools/training/networks.py makes the same planes.</summary>
/// <param name="IsRestored">It has been through a restorer, so the network also makes up for what that leaves.</param>
/// <param name="IsPage">Its print is to stay soft, since that is read better. Left to guess, the network would soften a fence too.</param>
/// <param name="Original">The picture before it was restored, in which the network finds faint strokes that went with the noise.</param>
internal readonly record struct EnlargerHints(bool IsRestored, bool IsPage = false, RasterImage? Original = null)
{
    public float[] ToPlanes(int factor) => [IsRestored ? 1 : 0, IsPage ? 1 : 0, factor == 3 ? 1 : 0, factor == 4 ? 1 : 0];
}
