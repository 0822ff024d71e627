/** electron-vite gives such a file’s path at run time. */
declare module '*?asset' {
  const path: string;
  export default path;
}
