function main(){try{return(risky('a'))}catch(e){return fx(e)}}
