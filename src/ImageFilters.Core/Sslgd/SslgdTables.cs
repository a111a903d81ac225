namespace ImageFilters;

/// <summary>SSLGD's share of FNRM for 0 to 36 links, at noise of 10, 20 and 30. Written by ./build.ps1 Fit.</summary>
internal static class SslgdTables
{
    public static readonly float[][] Betas =
    [
        [1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 0.95f, 0.97f, 0.98f, 0.99f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 0.99f, 0.94f, 0.87f, 0.74f, 0.48f],
        [1.00f, 1.00f, 1.00f, 1.00f, 0.96f, 0.99f, 1.00f, 0.79f, 0.80f, 0.85f, 0.85f, 0.92f, 0.95f, 0.98f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 1.00f, 0.97f, 0.92f, 0.86f, 0.79f, 0.71f, 0.61f, 0.49f, 0.40f],
        [1.00f, 1.00f, 1.00f, 1.00f, 0.96f, 0.83f, 1.00f, 0.61f, 0.64f, 0.63f, 0.71f, 0.69f, 0.79f, 0.87f, 0.89f, 1.00f, 0.91f, 0.91f, 0.93f, 0.96f, 0.98f, 0.98f, 0.99f, 0.99f, 1.00f, 0.95f, 0.97f, 0.93f, 0.95f, 0.87f, 0.83f, 0.74f, 0.67f, 0.57f, 0.48f, 0.41f, 0.37f],
    ];
}
