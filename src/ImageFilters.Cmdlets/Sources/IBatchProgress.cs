namespace ImageFilters.Cmdlets;

/// <summary>Shows how far the reading of a command's sources has come.</summary>
internal interface IBatchProgress
{
    /// <summary>So many more files have been found together.</summary>
    void Start(int files);

    void Show(string path);

    void Count(bool skipped);

    void Complete();
}
