namespace ImageFilters.Cmdlets;

/// <summary>How an export speaks to the user. It is called on the pipeline's thread, and any call may throw to stop the run.</summary>
internal interface IExportHost
{
    void Fail(string source, Exception error);

    void Warn(string source, string message);

    void Note(string source, string message);

    bool Allows(string target, string action);

    void Written(string target);
}
